// A destructor moves or destroys each resource field exactly once.
resource Leaf {}

//=== a field left behind
resource Pair {
    let a: @Leaf
    let b: @Leaf //~ error resource-loss
    init() {
        self.a <- create Leaf()
        self.b <- create Leaf()
    }
    destroy() { destroy self.a }
}

//=== a field left behind by a return
resource Box {
    let leaf: @Leaf //~ error resource-loss
    init() { self.leaf <- create Leaf() }
    destroy() {
        if self.uuid == 0 { return }
        destroy self.leaf
    }
}

//=== a field used after its destruction
resource Box {
    let leaves: @[Leaf]
    init() { self.leaves <- [] }
    destroy() {
        destroy self.leaves
        log(self.leaves.length) //~ error use-after-move
    }
}

//=== a constant that a branch may have set
struct S {
    let n: Int
    init(_ c: Bool) {
        if c { self.n = 1 }
        self.n = 2 //~ error field-reinitialization
    }
}

//=== code after branches that end in different ways is tolerated
fun f(_ c: Bool): Int {
    if c { return 1 } else { panic("no") }
    return 0
}
fun main(): Int { return f(true) } //> 1
