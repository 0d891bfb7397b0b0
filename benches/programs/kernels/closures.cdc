// Higher-order calls: numbers sent through a pipeline of closures, one of which keeps state.
access(all) fun main(n: Int): Int {
    var calls = 0
    let stages = [fun (x: Int): Int {
        calls = calls + 1
        return x + calls % 7
    }]
    while stages.length < 8 {
        let factor = stages.length * 2 + 1
        if stages.length % 2 == 0 {
            stages.append(fun (x: Int): Int { return x * factor % 1000003 })
        } else {
            stages.append(fun (x: Int): Int { return x + factor })
        }
    }
    var total = 0
    var i = 0
    while i < n {
        var x = i
        for stage in stages {
            x = stage(x)
        }
        total = total + x
        i = i + 1
    }
    return total + calls
}
