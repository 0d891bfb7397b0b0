// A nested resource cannot be moved out by way of another operator while its source keeps it.
resource Coin {}

//=== through a forced cast
fun f(_ coins: @[AnyResource]): @[AnyResource] {
    destroy coins[0] as! @Coin //~ error nested-move
    return <-coins
}

//=== through a static cast
fun f(_ coins: @[Coin]): @[Coin] {
    let any <- coins[0] as @AnyResource //~ error nested-move
    destroy any
    return <-coins
}

//=== through a failable cast
fun f(_ coins: @[AnyResource]): @[AnyResource] {
    if let coin <- coins[0] as? @Coin { destroy coin } //~ error
    return <-coins
}

//=== through force unwrapping
fun f(_ coins: @{Int: Coin}): @{Int: Coin} {
    destroy coins[0]! //~ error nested-move
    return <-coins
}

//=== through the left of ??
fun f(_ coins: @{Int: Coin}): @{Int: Coin} {
    let coin <- coins[0] ?? panic("none") //~ error nested-move
    destroy coin
    return <-coins
}

//=== through the right of ??
fun f(_ coins: @[Coin], _ first: @Coin?): @[Coin] {
    let coin <- first ?? coins[0] //~ error
    destroy coin
    return <-coins
}

//=== through if let
fun f(_ coins: @{Int: Coin}): @{Int: Coin} {
    if let coin <- coins[0] { destroy coin } //~ error nested-move
    return <-coins
}

//=== a cast moves its variable
fun f(_ any: @AnyResource) {
    destroy any as! @Coin
    destroy any //~ error use-after-move
}

//=== force unwrapping moves its variable
fun f(_ coin: @Coin?) {
    destroy coin!
    destroy coin //~ error use-after-move
}

//=== ?? moves its variable
fun f(_ maybe: @Coin?) {
    let coin <- maybe ?? panic("none")
    destroy coin
    destroy maybe //~ error use-after-move
}
