// A resource is not lost by being overwritten.
resource Coin {}

//=== by assignment
fun f(_ coins: @{Int: Coin}) {
    coins[1] <- create Coin() //~ error
    destroy coins
}

//=== by force assignment to an entry
fun main() {
    let coins <- {1: <-create Coin()}
    coins[1] <-! create Coin() //~ abort resource-loss
    destroy coins
}

//=== by force assignment of nil
fun main() {
    let coins <- {1: <-create Coin()}
    coins[1] <-! nil //~ abort resource-loss
    destroy coins
}

//=== by force assignment to an entry that the value fills
fun fill(_ old: @Coin?): @Coin {
    destroy old
    return <-create Coin()
}
fun main() {
    let coins: @{Int: Coin} <- {}
    coins[1] <-! fill(<-coins.insert(key: 1, <-create Coin())) //~ abort resource-loss
    destroy coins
}

//=== by a repeated key in a literal
fun main() {
    let coins <- {1: <-create Coin(), 2 - 1: <-create Coin()} //~ abort duplicate-key
    destroy coins
}

//=== by ignoring what insert gives back
fun f(_ coins: @{Int: Coin}) {
    coins.insert(key: 1, <-create Coin()) //~ error resource-loss
    destroy coins
}
