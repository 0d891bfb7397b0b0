// A classic reference outlives a move, so these are caught at run time.
resource Node {
    pub(set) var children: @[Node]
    pub(set) var spare: @Node?
    pub(set) var onDestroy: ((): Void)
    init() {
        self.children <- []
        self.spare <- nil
        self.onDestroy = fun () {}
    }
    fun during(_ action: ((): Void)): Int {
        action()
        return self.children.length
    }
    destroy() {
        destroy self.spare
        self.onDestroy()
        destroy self.children
    }
}

//=== appended to itself
fun main() {
    let all: @[AnyResource] <- []
    let ref = &all as &[AnyResource]
    ref.append(<-all) //~ abort recursive-transfer
}

//=== inserted deep inside itself
fun main() {
    let root <- create Node()
    var tip = &root as &Node
    var depth = 0
    while depth < 100 {
        tip.children.append(<-create Node())
        tip = &tip.children[0] as &Node
        depth = depth + 1
    }
    tip.children.append(<-create Node())
    tip.children.insert(at: 0, <-root) //~ abort recursive-transfer
}

//=== assigned to its own field
fun main() {
    let node <- create Node()
    let ref = &node as &Node
    ref.spare <-! node //~ abort recursive-transfer
}

//=== swapped with its own child
fun main() {
    var node <- create Node()
    node.children.append(<-create Node())
    node <-> node.children[0] //~ abort recursive-transfer
    destroy node
}

//=== stored in a container that its own arguments destroy
fun replace(_ node: @Node): @Node {
    destroy node
    return <-create Node()
}
fun main() {
    let node <- create Node()
    let ref = &node as &Node
    ref.children.append(<-replace(<-node)) //~ abort destroyed-resource
}

//=== stored in a field that the destructor has emptied
fun main() {
    let node <- create Node()
    let ref = &node as &Node
    node.onDestroy = fun () { ref.spare <-! create Node() } //~ abort destroyed-resource
    destroy node
}

//=== taken again from a field that the destructor has emptied
fun main() {
    let node <- create Node()
    node.spare <-! create Node()
    let ref = &node as &Node
    node.onDestroy = fun () {
        let again <- ref.spare <- nil //~ abort
        destroy again
    }
    destroy node
}

//=== destroyed again from inside its destructor, by way of its array
fun main() {
    let all <- [<-create Node()]
    let ref = &all as &[Node]
    all[0].onDestroy = fun () { destroy ref.removeFirst() } //~ abort mutated-during-iteration
    destroy all
}

//=== destroyed again after its array was
fun main() {
    let all <- [<-create Node()]
    let ref = &all as &[Node]
    destroy all
    destroy ref.removeFirst() //~ abort destroyed-resource
}

//=== destroyed during one of its own methods
//@ abort moved-resource
fun main() {
    let all <- [<-create Node()]
    let ref = &all as &[Node]
    all[0].during(fun () { destroy ref.removeFirst() })
    destroy all
}

//=== moved, with its parent, during one of its own methods
//@ abort moved-resource
fun main() {
    let all <- [<-create Node()]
    all[0].children.append(<-create Node())
    let ref = &all as &[Node]
    all[0].children[0].during(fun () { ref.append(<-ref.removeFirst()) })
    destroy all
}

//=== moved during its own method, after a swap within its array
//@ abort moved-resource
fun main() {
    let all <- [<-[<-create Node(), <-create Node()]]
    all[0][0] <-> all[0][1]
    let ref = &all as &[[Node]]
    all[0][0].during(fun () { ref.append(<-ref.removeFirst()) })
    destroy all
}
