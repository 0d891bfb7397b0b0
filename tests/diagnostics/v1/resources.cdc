resource Coin {
    event ResourceDestroyed(worth: Int = 1 + 1) //~ error invalid-destruction-argument
    fun melt() { destroy self } //~ error self-moved
}
contract Mint { resource Note {} }
struct Pocket {
    let coin: @Coin //~ error resource-in-struct
    init(coin: @Coin) { self.coin <- coin }
}
struct interface Slot {
    fun take(_ coin: @Coin) { pre { isGone(<-coin) } } //~ error move-in-condition
}
view fun isGone(_ coin: @Coin): Bool { panic("never") }

fun annotations(
    _ a: Coin, //~ error missing-resource-annotation
    _ b: @Int //~ error invalid-resource-annotation
) {}

fun making() {
    destroy Coin() //~ error missing-create
    destroy create Mint.Note() //~ error foreign-create
    create Pocket(coin: <-create Coin()) //~ error invalid-create
    destroy 1 //~ error invalid-destroy
    create Coin() //~ error resource-loss
}

fun moving(coin: @Coin, coins: @[Coin]) {
    post { before(coin) != nil } //~ error resource-snapshot
    let copy = coin //~ error wrong-transfer
    isGone(coin) //~ error missing-move
    log(<-1) //~ error invalid-move
    let first <- coins[0] //~ error nested-move
    coins[0] <- coin //~ error resource-overwritten
    let either <- true ? <-coin : nil //~ error conditional-resource
    let cast <- coin as? @Coin //~ error failable-resource-cast
    let melt = coin.melt //~ error resource-method-bound
    let later = fun () { destroy coin } //~ error resource-captured
    coins.slice(from: 0, upTo: 1) //~ error unavailable-member
    var n = 1
    let old <- n <- 2 //~ error not-a-resource
}
