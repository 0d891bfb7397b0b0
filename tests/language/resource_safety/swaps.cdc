// A swap neither doubles nor drops a resource.
resource Coin {
    let n: Int
    init(_ n: Int) { self.n = n }
}
var calls = 0
fun next(): Int {
    calls = calls + 1
    return calls - 1
}

//=== a variable with itself
//@ edition classic
fun main() {
    var coin <- create Coin(1)
    coin <-> coin
    log(coin.n) //> 1
    destroy coin
}

//=== a variable with itself, which Flow now aborts on
//@ edition 1
fun main() {
    var coin <- create Coin(1)
    coin <-> coin //~ abort moved-resource
    destroy coin
}

//=== an element with itself
fun main() {
    let coins <- [<-create Coin(1)]
    coins[0] <-> coins[0]
    log([coins.length, coins[0].n]) //> [1, 1]
    destroy coins
}

//=== an entry with itself, present or not
fun main() {
    let coins <- {1: <-create Coin(1)}
    coins[1] <-> coins[1]
    coins[2] <-> coins[2]
    log(coins.keys) //> [1]
    destroy coins
}

//=== each index is evaluated once
fun main() {
    let coins <- [<-create Coin(1), <-create Coin(2), <-create Coin(3)]
    coins[next()] <-> coins[next()]
    log([calls, coins[0].n, coins[1].n, coins[2].n]) //> [2, 2, 1, 3]
    destroy coins
}

//=== the index of a shift is evaluated once
fun main() {
    let coins <- [<-create Coin(1), <-create Coin(2)]
    let old <- coins[next()] <- create Coin(3)
    log([calls, old.n, coins[0].n, coins[1].n]) //> [1, 1, 3, 2]
    destroy old
    destroy coins
}

//=== the second index removes the first element
fun discard(_ coin: @Coin): Int {
    destroy coin
    return 1
}
fun main() {
    let coins <- [<-create Coin(1), <-create Coin(2), <-create Coin(3)]
    coins[0] <-> coins[discard(<-coins.removeFirst())]
    log([coins.length, coins[0].n, coins[1].n]) //> [2, 3, 2]
    destroy coins
}

//=== the second index moves the first side
fun discard(_ coin: @Coin): Int {
    destroy coin
    return 0
}
fun f(_ coins: @[Coin]) {
    var coin <- create Coin(1)
    coin <-> coins[discard(<-coin)] //~ error use-after-move
    destroy coins
}
