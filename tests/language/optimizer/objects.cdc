// An object that is made late, or never, behaves like one that was there from the start.
struct Pair {
    var left: Int
    var right: String
    init(_ left: Int, _ right: String) {
        self.left = left
        self.right = right
    }
}

struct Holder {
    var pair: Pair
    var note: String?
    init(_ pair: Pair) {
        self.pair = pair
        self.note = nil
    }
}

//=== a field has the value of the path that was taken
fun choose(_ which: Int): String {
    let pair = Pair(1, "a")
    if which == 1 {
        pair.left = 2
    } else if which == 2 {
        pair.right = pair.right.concat("b")
    }
    return pair.right.concat(pair.left.toString())
}
fun main(): [String] { return [choose(0), choose(1), choose(2)] } //> ["a1", "a2", "ab1"]

//=== a field keeps its value from one iteration to the next
fun main(): Int {
    let pair = Pair(1, "")
    while pair.right.length < 70 {
        pair.left = pair.left * 2
        pair.right = pair.right.concat("x")
    }
    return pair.left //> 1180591620717411303424
}

//=== an object is stored with the fields that it has by then
fun main(): Int {
    let kept: [Pair] = []
    var i = 0
    while i < 6 {
        let pair = Pair(i, "")
        pair.left = pair.left * 10
        if i % 2 == 1 {
            pair.left = pair.left + 1
            kept.append(pair)
        }
        i = i + 1
    }
    return kept[0].left + kept[1].left + kept[2].left //> 93
}

//=== a reference that one iteration takes sees what later ones write
fun main(): Int {
    let pair = Pair(0, "")
    let seen: [&Pair] = []
    while pair.left < 5 {
        if pair.left == 2 { seen.append(&pair as &Pair) }
        pair.left = pair.left + 1
    }
    return seen[0].left //> 5
}

//=== two references to one new object share it
fun main(): Int {
    let holder = Holder(Pair(1, ""))
    holder.pair.left = 2
    let seen = [&holder.pair as &Pair, &holder.pair as &Pair]
    holder.pair.left = 3
    return seen[0].left + seen[1].left //> 6
}

//=== a copy of nested structures shares none of them
fun main() {
    let all = [Holder(Pair(1, "a"))]
    var i = 0
    while i < 3 {
        let copy = all[i]
        copy.pair.left = copy.pair.left + 1
        copy.note = (copy.note ?? "").concat("n")
        all.append(copy)
        i = i + 1
    }
    log([all[0].pair.left, all[1].pair.left, all[3].pair.left]) //> [1, 2, 4]
    log([all[0].note, all[3].note]) //> [nil, "nnn"]
}

//=== a captured variable keeps what a closure has added before that is stored
fun main(): Int {
    var total = 0
    let add = fun (_ amount: Int): Int {
        total = total + amount
        return total
    }
    for amount in [1, 2].concat([3]) { add(amount) }
    let kept = [add]
    kept[0](10)
    return total //> 16
}

//=== an element of another class is freed as what it is
struct interface Part {}
struct Small: Part {}
struct Large: Part {
    let names: [String]
    init() { self.names = ["a".concat("b")] }
}
fun main(): Int {
    let parts: [{Part}] = [Large(), Small()]
    var i = 0
    while i < 6 {
        parts[i % 2] = Large()
        parts[(i + 1) % 2] = Small()
        i = i + 1
    }
    return (parts[1] as! Large).names[0].length //> 2
}

//=== a queue keeps its order while it moves through its buffer
fun main(): [Int] {
    let queue = [1 << 70, 1, 2]
    var i = 0
    while i < 50 {
        queue.append(queue.removeFirst() + 1)
        i = i + 1
    }
    return [queue.remove(at: 0), queue[0] - (1 << 70), queue[1]] //> [18, 17, 18]
}

//=== a value that each iteration replaces is passed on in parts
fun step(_ pair: Pair): Pair { return Pair(pair.left * 1000000, pair.right.concat("0")) }
fun main() {
    var pair = Pair(1, "1")
    var last = [0, 1]
    while pair.right.length < 5 {
        pair = step(pair)
        last = [last[1], last[0] + last[1]]
    }
    log(pair.left) //> 1000000000000000000000000
    log(last) //> [3, 5]
}

//=== a short array is still checked
fun main() {
    let two = [1, 2]
    two[1] = 5
    log(two[1] + two.length) //> 7
    two[2] = 6 //~ abort index-out-of-bounds
}

//=== an element that was read is the one in the array
fun main(): Int {
    let rows = [[1], [2]]
    rows[0].append(3)
    rows[1] = rows[0]
    rows[1][0] = 4
    return rows[0][0] + rows[0][1] + rows[1][0] //> 8
}

//=== a slice and a concatenation share nothing with their sources
fun main() {
    let holders = [Holder(Pair(1, "a")), Holder(Pair(2, "b"))]
    let last = holders.slice(from: 1, upTo: 2)
    let all = last.concat(holders)
    last[0].pair.left = 20
    all[2].pair.left = 200
    log([holders[1].pair.left, last[0].pair.left]) //> [2, 20]
    log([all[0].pair.left, all[1].pair.left, all[2].pair.left]) //> [2, 1, 200]
    log(holders.slice(from: 2, upTo: 2).length) //> 0
    log(["a", "b"].concat(["c"]).slice(from: 1, upTo: 3)) //> ["b", "c"]
}
