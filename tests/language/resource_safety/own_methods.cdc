// A resource cannot be moved or destroyed by a call of its own method.

//=== destroyed twice
resource Coin {}
fun f(_ coin: @Coin) {
    destroy coin
    destroy coin //~ error use-after-move destroyed
}

//=== destroying self
resource Coin {
    fun burn() { destroy self } //~ error self-moved
}

//=== returning self
resource Coin {
    fun again(): @Coin { return <-self } //~ error self-moved
}

//=== passed to its own method
resource Coin {
    fun absorb(_ other: @Coin) { destroy other }
}
fun f(_ coin: @Coin) {
    coin.absorb(<-coin) //~ error use-after-move
}

//=== passed, with its array, to its own method
resource Coin {
    fun absorb(_ others: @[Coin]) { destroy others }
}
fun f(_ coins: @[Coin]) {
    coins[0].absorb(<-coins) //~ error use-after-move
}

//=== destroyed by the arguments of its own method
//@ abort destroyed-resource
resource Coin {
    fun show(_ n: Int) { log(self.uuid) }
}
fun burn(_ coin: @Coin): Int {
    destroy coin
    return 0
}
fun main() {
    let coins <- [<-create Coin()]
    coins[0].show(burn(<-coins.removeFirst()))
    destroy coins
}
