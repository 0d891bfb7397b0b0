// What the checker cannot see of a move is caught at run time.
resource Node {
    var children: @[Node]
    init() { self.children <- [] }
    fun add(_ node: @Node) { self.children.append(<-node) }
    fun addMade(_ make: fun(): @Node) { self.children.append(<-make()) }
    fun during(_ action: fun(): Void): Int {
        action()
        return self.children.length
    }
}
fun hide(_ ref: auth(Mutate) &[Node]): auth(Mutate) &[Node] { return ref }

//=== appended to itself
fun pass(_ ref: auth(Mutate) &[AnyResource]): auth(Mutate) &[AnyResource] { return ref }
fun main() {
    let all: @[AnyResource] <- []
    pass(&all as auth(Mutate) &[AnyResource]).append(<-all) //~ abort invalid-reference
}

//=== added to itself by its own method
//@ abort recursive-transfer
fun main() {
    let all <- [<-create Node()]
    let ref = hide(&all as auth(Mutate) &[Node])
    all[0].addMade(fun (): @Node { return <-ref.removeFirst() })
    destroy all
}

//=== swapped with its own child
fun main() {
    var node <- create Node()
    node.add(<-create Node())
    node.children[0] <-> node //~ abort recursive-transfer
    destroy node
}

//=== destroyed again after its array was
fun main() {
    let all <- [<-create Node()]
    let ref = hide(&all as auth(Mutate) &[Node])
    destroy all
    destroy ref.removeFirst() //~ abort invalid-reference
}

//=== destroyed during one of its own methods
//@ abort moved-resource
fun main() {
    let all <- [<-create Node()]
    let ref = hide(&all as auth(Mutate) &[Node])
    all[0].during(fun () { destroy ref.removeFirst() })
    destroy all
}

//=== moved, with its parent, during one of its own methods
//@ abort moved-resource
fun main() {
    let all <- [<-create Node()]
    all[0].add(<-create Node())
    let ref = hide(&all as auth(Mutate) &[Node])
    all[0].children[0].during(fun () { ref.append(<-ref.removeFirst()) })
    destroy all
}

//=== a swap within an array leaves both elements in it
fun peek(_ ref: &Node): &Node { return ref }
fun main() {
    let all <- [<-create Node(), <-create Node()]
    all[0] <-> all[1]
    let ref = peek(&all[0] as &Node)
    let moved <- all
    log(ref.uuid) //~ abort invalid-reference
    destroy moved
}
