// Code that runs without a call in the source can change a value that is on loan.
var shared = [1]

//=== a destructor
resource R { destroy() { shared.append(0) } }
fun main(): Int {
    let seen = shared
    destroy create R()
    return seen.length //> 1
}

//=== a getter
struct S {
    pub synthetic n: Int { get { return shared.removeLast() } }
}
fun main(): Int {
    let seen = shared
    return S().n + seen.length //> 2
}

//=== equals
struct S: Equatable {
    pub fun equals(_ other: {Equatable}): Bool {
        shared.append(0)
        return true
    }
}
fun main(): Int {
    let seen = shared
    [S()].contains(S())
    return seen.length //> 1
}

//=== a loop's body changes the array that it is over
fun main(): Int {
    var rounds = 0
    for n in shared {
        shared.append(n)
        rounds = rounds + 1
    }
    return rounds //> 1
}
