// Copies that look needless and are not. Each case prints something else if its copy is elided.
struct Box {
    var items: [Int]
    init(_ items: [Int]) { self.items = items }
    fun push(_ n: Int) { self.items.append(n) }
    fun pushThenCount(_ seen: [Int]): Int {
        self.items.append(0)
        return seen.length
    }
    fun countAfter(_ other: Box): Int {
        other.push(0)
        return self.items.length
    }
    fun exchange(): [Int] {
        var taken: [Int] = []
        self.items <-> taken
        taken.append(9)
        return taken
    }
    fun exchangeThenCount(_ seen: [Int]): Int {
        self.exchange()
        return seen.length
    }
}
fun grow(_ items: [Int]): Int {
    items.append(0)
    return items.length
}
fun count(_ items: [Int], _ other: Int): Int { return items.length }

//=== an argument that the receiver holds
fun main(): Int {
    let box = Box([1])
    return box.pushThenCount(box.items) //> 1
}

//=== an argument that the callee swaps out of the receiver
fun main(): Int {
    let box = Box([1])
    let n = box.exchangeThenCount(box.items)
    return n + box.items.length //> 1
}

//=== the receiver is also the last argument
fun main(): Int {
    let box = Box([1])
    return box.countAfter(box) //> 1
}

//=== the operand of an optional call is also its argument
fun main(): Int? {
    let box: Box? = Box([1])
    return box?.countAfter(box!) //> 1
}

//=== a later argument changes an earlier one
fun main(): Int {
    let items = [1, 2]
    return count(items, items.removeLast()) //> 2
}

//=== a later argument is the last use of an earlier one
fun main(): Int {
    let items = [1]
    return count(items, grow(items)) //> 1
}

//=== the left of a comparison waits for the right
fun longer(_ items: [Int]): [Int] {
    items.append(0)
    return items
}
fun main(): Bool {
    let items = [1]
    return items == longer(items) //> false
}

//=== a binding outlives a move of its source
fun main(): Int {
    let rows = [[1]]
    let row = rows[0]
    let moved = rows
    moved[0].append(2)
    return row.length //> 1
}

//=== a binding of a binding outlives the first
fun main(): Int {
    let cubes = [[[1]]]
    let rows = cubes[0]
    let row = rows[0]
    cubes[0][0].append(2)
    return row.length //> 1
}

//=== a binding is read in the next iteration
fun main() {
    let items = [1]
    let before = items
    for n in [1, 2] {
        log(before.length)
        items.append(n)
    }
    //> 1
    //> 1
}

//=== a continue gets around the assignment
fun main() {
    var items = [1]
    for n in [1, 2] {
        log(grow(items))
        if n == 1 { continue }
        items = []
    }
    //> 2
    //> 2
}

//=== a break gets around the return
fun main(): Int {
    let items = [1]
    switch 1 {
    default:
        if grow(items) > 0 { break }
        return 0
    }
    return items.length //> 1
}

//=== a branch gets around the assignment
fun main(): Int {
    var items = [1]
    if grow(items) > 5 { items = [] }
    return items.length //> 1
}

//=== a removed element is still the receiver
fun main(): Int {
    let boxes = [Box([1])]
    return boxes[0].countAfter(boxes.removeFirst()) //> 1
}

//=== a binding outlives the removal of its element
fun main(): Int {
    let rows = [[1]]
    let seen = rows[0]
    let removed = rows.removeFirst()
    removed.append(2)
    return seen.length //> 1
}

//=== a postcondition reads the parameter
fun f(_ items: [Int]): Int {
    post { items.length == 1 }
    return grow(items)
}
fun main(): Int { return f([1]) } //> 2

//=== an interface's postcondition reads the parameter
struct interface Careful {
    access(all) fun f(_ items: [Int]): Int { post { items.length == 1 } }
}
struct S: Careful {
    access(all) fun f(_ items: [Int]): Int { return grow(items) }
}
fun main(): Int { return S().f([1]) } //> 2

//=== an initializer gives away a reference to self
var leaked: &Leaky? = nil
struct Leaky {
    var n: Int
    init() {
        self.n = 1
        leaked = &self as &Leaky
    }
    fun bump() { self.n = self.n + 1 }
}
fun main(): Int {
    let copy = Leaky()
    leaked!.bump()
    return copy.n //> 1
}

//=== a method gives away a reference to a field, two calls deep
struct Holder {
    let box: Box
    init() { self.box = Box([]) }
    fun outer(_ n: Int): &Box { return n == 0 ? self.inner() : self.outer(n - 1) }
    fun inner(): &Box { return &self.box as &Box }
}
fun main(): Int {
    let holder = Holder()
    let ref = holder.outer(2)
    let copy = holder
    ref.push(1)
    return copy.box.items.length //> 0
}

//=== a bound method keeps its receiver
fun main(): Int {
    let box = Box([])
    let push = box.push
    let copy = box
    push(1)
    return copy.items.length //> 0
}

//=== a swap moves a referenced value into another variable
fun main(): Int {
    var first = Box([])
    var second = Box([])
    let ref = &first as &Box
    first <-> second
    let copy = second
    ref.push(1)
    return copy.items.length //> 0
}

//=== recursion changes a global only at the bottom
var shared = [1]
fun even(_ seen: [Int], _ n: Int): Int { return n == 0 ? seen.length : odd(seen, n) }
fun odd(_ seen: [Int], _ n: Int): Int {
    if n == 1 { shared.append(0) }
    return even(seen, n - 1)
}
fun main(): Int { return even(shared, 2) } //> 1
