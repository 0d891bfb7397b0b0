// Non-fungible tokens: minted into a collection, passed on to another, and burned.
access(all) resource Token {
    access(all) let id: UInt64
    access(all) let name: String

    init(id: UInt64) {
        self.id = id
        self.name = "No. ".concat(id.toString())
    }
}

access(all) fun main(n: Int): Int {
    let minted: @{UInt64: Token} <- {}
    let sold: @{UInt64: Token} <- {}
    var letters = 0
    var id: UInt64 = 0
    while id < UInt64(n) {
        minted[id] <-! create Token(id: id)
        if id >= 1000 {
            let token <- minted.remove(key: id - 1000) ?? panic("no such token")
            let displaced <- sold[token.id % 1000] <- token
            letters = letters + (displaced?.name?.length ?? 0)
            destroy displaced
        }
        id = id + 1
    }
    let left = minted.length + sold.length
    destroy minted
    destroy sold
    return letters + left
}
