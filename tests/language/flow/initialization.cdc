// Each field has a value before it is used, and when its initializer ends.

//=== on every branch
struct S {
    let n: Int
    init(_ c: Int) {
        switch c {
        case 0: self.n = 1
        case 1: panic("no")
        default:
            if c > 5 { self.n = 2 } else { self.n = 3 }
        }
    }
}
fun main(): Int { return S(2).n } //> 3

//=== missing on one branch
struct S {
    let n: Int //~ error uninitialized-field
    init(_ c: Bool) { if c { self.n = 1 } }
}

//=== skipped by a return
struct S {
    let n: Int //~ error uninitialized-field
    init(_ c: Bool) {
        if c { return }
        self.n = 1
    }
}

//=== a loop may not run
struct S {
    var n: Int //~ error uninitialized-field
    init() { while true { self.n = 1 } }
}

//=== read too early
struct S {
    var n: Int
    var m: Int
    init() {
        self.n = self.m + 1 //~ error uninitialized-use
        self.m = 1
    }
}

//=== initialized only after a return
struct S {
    let n: Int //~ error uninitialized-field too late
    init(_ c: Bool) {
        if c {
            self.n = 1
            return
        }
        self.n = 2
    }
}

//=== a method may give the last field its value
struct S {
    let side: Int
    let area: Int
    init() {
        self.side = 3
        self.area = self.square()
    }
    fun square(): Int { return self.side * self.side }
}
fun main(): Int { return S().area } //> 9

//=== a closure may be made, and run, before a field is set
struct S {
    let n: Int
    init() {
        let peek = fun (): Int { return self.n } //~ abort uninitialized
        peek()
        self.n = 1
    }
}
let s = S()

//=== that method cannot read the field
struct S {
    let n: Int
    init() { self.n = self.next() }
    fun next(): Int { return self.n + 1 } //~ abort uninitialized
}
let s = S()

//=== an element of a field that has no value
struct S {
    let items: [Int]
    init() {
        self.items[0] = 1 //~ error uninitialized-use
        self.items = [0]
    }
}

//=== a method needs every field
struct S {
    let n: Int
    init() {
        self.size() //~ error uninitialized-use `self`
        self.n = 1
    }
    fun size(): Int { return 1 }
}

//=== one field may be read before the next is set
resource R {
    let id: UInt64
    let next: UInt64
    init() {
        self.id = self.uuid
        self.next = self.id + 1
    }
}
fun main() {
    let r <- create R()
    log(r.next - r.uuid) //> 1
    destroy r
}

//=== a constant is set once
struct S {
    let n: Int
    init() {
        self.n = 1
        self.n = 2 //~ error field-reinitialization
    }
}

//=== a variable may be set again
struct S {
    var n: Int
    init() {
        self.n = 1
        self.n = 2
    }
}
fun main(): Int { return S().n } //> 2

//=== a transaction must spend its resource fields
//@ check
access(all) resource R {}
transaction {
    let r: @R? //~ error resource-loss
    prepare() { self.r <- nil }
    execute {}
}
