// `map` and `filter` behave alike as loops of compiled code and in the runtime.
struct Counter {
    var count: Int
    init(_ count: Int) { self.count = count }
    fun bump(): Int {
        self.count = self.count + 1
        return self.count
    }
}

//=== the callback gets a copy
fun main() {
    let counters = [Counter(1), Counter(5)]
    log(counters.map(fun (it: Counter): Int { return it.bump() })) //> [2, 6]
    log(counters[0].count) //> 1
}

//=== what is kept is a copy
fun main() {
    let counters = [Counter(1), Counter(5)]
    let kept = counters.filter(view fun (it: Counter): Bool { return it.count > 1 })
    log(kept[0].bump()) //> 6
    log(counters[1].count) //> 5
}

//=== a constant length is kept
fun main() {
    let pair: [Int; 2] = [1, 2]
    let texts = pair.map(fun (n: Int): String { return n.toString() })
    log(texts.getType() == Type<[String; 2]>()) //> true
    log(texts) //> ["1", "2"]
}

//=== a result may outgrow a word
fun main() {
    log([1, 1 << 61, 3].map(fun (n: Int): Int { return n * 8 })) //> [8, 18446744073709551616, 24]
}

//=== the array cannot change meanwhile
fun main() {
    let all = [1, 2]
    all.map(fun (n: Int): Int {
        all[0] = n //~ abort mutated-during-iteration
        return n
    })
}

//=== the array can change afterwards
fun main() {
    let all = [1, 2]
    all.appendAll(all.map(fun (n: Int): Int { return -n }))
    log(all) //> [1, 2, -1, -2]
}

//=== a range goes up or down, by its bounds or by its step
fun all(_ range: InclusiveRange<Int8>): [Int8] {
    let seen: [Int8] = []
    for n in range { seen.append(n) }
    return seen
}
fun sum(_ start: Int8, _ end: Int8, _ step: Int8): Int8 {
    var total: Int8 = 0
    for n in InclusiveRange(start, end, step: step) { total = total + n } //~ abort invalid-range
    return total
}
fun main() {
    log(all(InclusiveRange<Int8>(1, -1))) //> [1, 0, -1]
    log(all(InclusiveRange<Int8>(126, 127))) //> [126, 127]
    log([sum(1, 6, 2), sum(6, 1, -2), sum(3, 3, -1)]) //> [9, 12, 3]
    sum(1, 2, -1)
}

//=== a step of zero is refused even where start and end are one
fun main() {
    for n in InclusiveRange(3, 3, step: 0) {} //~ abort invalid-range
}

//=== unsigned numbers cannot go down
fun main() {
    for n in InclusiveRange<UInt8>(2, 1) {} //~ abort invalid-range
}

//=== a write that was allowed before a loop is refused inside it
fun main() {
    let all = [1, 2]
    all[0] = 3
    for n in all { all[1] = n } //~ abort mutated-during-iteration
}

//=== so is a write to an array that is never made
fun main() {
    let all = [1, 2]
    for n in all {
        all[1] = n //~ abort mutated-during-iteration
        break
    }
}
