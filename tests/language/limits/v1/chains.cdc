access(all) resource Link {
    access(all) var next: @Link?
    init(_ next: @Link?) { self.next <- next }
    access(all) fun detach(): @Link? {
        let next <- self.next <- nil
        return <-next
    }
}

fun chain(_ length: Int): @[Link] {
    let head <- [<-create Link(nil)]
    var links = 1
    while links < length {
        head.append(<-create Link(<-head.removeLast()))
        links = links + 1
    }
    return <-head
}

//=== a long chain is taken apart link by link
fun main() {
    let head <- chain(5000)
    var links = 0
    while head.length > 0 {
        let link <- head.removeLast()
        if let next <- link.detach() { head.append(<-next) }
        destroy link
        links = links + 1
    }
    destroy head
    log(links) //> 5000
}

//=== destroying it at once nests a call for each link
//@ abort call-depth
destroy chain(5000)
