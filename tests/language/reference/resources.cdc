resource Coin {
    let value: Int
    init(_ value: Int) { self.value = value }
}
fun spend(_ coin: @Coin) { destroy coin }
fun mint(_ value: Int): @Coin { return <-create Coin(value) }

//=== a resource moves
fun main() {
    let first <- mint(5)
    let id = first.uuid
    let second: @Coin <- first
    log(second.value) //> 5
    log(second.uuid == id) //> true
    log(second.owner == nil) //> true
    spend(<-second)
}

//=== each resource has its own uuid
fun main() {
    let coins <- [<-mint(1), <-mint(1)]
    log(coins[0].uuid != coins[1].uuid) //> true
    destroy coins
}

//=== it is made with create
fun main() { destroy Coin(1) } //~ error missing-create

//=== its type is marked
fun take(_ coin: Coin) { destroy coin } //~ error missing-resource-annotation

//=== no other type is marked
fun take(_ n: @Int) {} //~ error invalid-resource-annotation

//=== a declaration marks the move
fun main() {
    let coin = mint(1) //~ error wrong-transfer
    destroy coin
}

//=== an argument marks the move
fun main() { spend(mint(1)) } //~ error missing-move

//=== a return marks the move
fun make(): @Coin { return mint(1) } //~ error missing-move

//=== nothing else moves
fun main() { let n <- 1 } //~ error wrong-transfer

//=== nothing else is destroyed
fun main() { destroy 1 } //~ error invalid-destroy

//=== it is gone after a move
fun main() {
    let coin <- mint(1)
    spend(<-coin)
    log(coin.value) //~ error use-after-move
}

//=== it is gone after destroy
fun main() {
    let coin <- mint(1)
    destroy coin
    destroy coin //~ error use-after-move
}

//=== a local is not lost
fun main() { let coin <- mint(1) } //~ error resource-loss

//=== a parameter is not lost
fun ignore(_ coin: @Coin) {} //~ error resource-loss

//=== a result is not lost
fun main() { mint(1) } //~ error resource-loss

//=== one branch is not enough
fun maybe(_ coin: @Coin, _ flag: Bool) { if flag { destroy coin } } //~ error resource-loss

//=== both branches are
fun either(_ coin: @Coin, _ flag: Bool) {
    if flag { destroy coin } else { spend(<-coin) }
}
either(<-mint(1), false)
log("spent") //> "spent"

//=== an early return does not lose it
fun early(_ coin: @Coin, _ flag: Bool) { if flag { return }; destroy coin } //~ error resource-loss

//=== a loop does not use it twice
fun twice(_ coin: @Coin) { while true { spend(<-coin) } } //~ error use-after-move

//=== a variable is not overwritten
fun main() {
    var coin <- mint(1)
    coin <- mint(2) //~ error resource-overwritten
    destroy coin
}

//=== swap and shift replace it
fun main() {
    var held <- mint(1)
    var other <- mint(2)
    held <-> other
    let old <- held <- mint(3)
    log([held.value, other.value, old.value]) //> [3, 1, 2]
    destroy [<-held, <-other, <-old]
}

//=== a forced move fills an empty optional only
fun main() {
    var slot: @Coin? <- nil
    slot <-! mint(1)
    log(slot?.value) //> 1
    slot <-! mint(2) //~ abort resource-loss
    destroy slot
}

//=== a closure captures none
fun main() {
    let coin <- mint(1)
    let peek = fun (): Int { return coin.value } //~ error resource-captured
    destroy coin
}

//=== an element is not moved out
fun first(_ coins: @[Coin]): @[Coin] {
    let coin <- coins[0] //~ error nested-move
    destroy coin
    return <-coins
}

//=== an element is not overwritten
fun set(_ coins: @[Coin]): @[Coin] {
    coins[0] <- mint(1) //~ error resource-overwritten
    return <-coins
}

//=== an entry is not overwritten
fun set(_ coins: @{Int: Coin}): @{Int: Coin} {
    coins[0] <- mint(1) //~ error resource-overwritten
    return <-coins
}

//=== arrays of resources
fun main() {
    let coins <- [<-mint(1)]
    coins.append(<-mint(2))
    coins.insert(at: 0, <-mint(3))
    var spare <- mint(4)
    coins[1] <-> spare
    let shifted <- coins[2] <- mint(5)
    let removed <- coins.remove(at: 0)
    log([spare.value, shifted.value, removed.value]) //> [1, 2, 3]
    log([coins[0].value, coins[1].value]) //> [4, 5]
    destroy [<-spare, <-shifted, <-removed]
    destroy coins
}

//=== dictionaries of resources
fun main() {
    let coins <- {"a": <-mint(1)}
    let none <- coins.insert(key: "b", <-mint(2))
    let replaced <- coins["a"] <- mint(3)
    var spare: @Coin? <- nil
    coins["b"] <-> spare
    let removed <- coins.remove(key: "a")
    log([none?.value, replaced?.value, spare?.value, removed?.value]) //> [nil, 1, 2, 3]
    log(coins.length) //> 0
    destroy [<-none, <-replaced, <-spare, <-removed]
    destroy coins
}

//=== it enters a literal once
fun twice(_ coin: @Coin): @[Coin] { return <-[<-coin, <-coin] } //~ error use-after-move

//=== it enters a dictionary once
fun twice(_ coin: @Coin): @{Int: Coin} { return <-{1: <-coin, 2: <-coin} } //~ error use-after-move

//=== what is removed is not lost
fun drop(_ coins: @[Coin]): @[Coin] {
    coins.removeLast() //~ error resource-loss
    return <-coins
}

//=== functions that would copy are not available
fun join(_ a: @[Coin], _ b: @[Coin]) {
    destroy a.concat(<-b) //~ error unavailable-member
    log(a.contains(<-mint(1))) //~ error unavailable-member
    destroy a
}
fun list(_ coins: @{Int: Coin}) {
    destroy coins.values //~ error unavailable-member
    destroy coins
}
