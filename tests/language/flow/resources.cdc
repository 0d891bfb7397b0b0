// Each resource is used exactly once, on every path.
access(all) resource Coin {
    access(all) fun absorb(_ other: @Coin) { destroy other }
    access(all) fun weight(): Int { return 1 }
}
access(all) fun spend(_ coin: @Coin): Bool {
    destroy coin
    return true
}

//=== both branches may spend it
fun f(_ coin: @Coin, _ c: Bool) {
    if c { destroy coin } else if !c { spend(<-coin) } else { spend(<-coin) }
}
fun main() { f(<-create Coin(), false) }

//=== one branch is not enough
fun f(_ coin: @Coin, _ c: Bool) { //~ error resource-loss
    if c { destroy coin }
}

//=== a use after a branch that may have moved it
fun f(_ coin: @Coin, _ c: Bool) {
    if c { spend(<-coin) }
    destroy coin //~ error use-after-move
}

//=== a branch that returns does not reach later uses
fun f(_ coin: @Coin, _ c: Bool): Int {
    if c {
        destroy coin
        return 1
    }
    spend(<-coin)
    return 2
}
fun main(): Int { return f(<-create Coin(), true) + f(<-create Coin(), false) } //> 3

//=== a branch that panics owes nothing
fun f(_ coin: @Coin, _ c: Bool) {
    if c { destroy coin } else { panic("no") }
}
fun main() { f(<-create Coin(), true) }

//=== lost at a return
fun f(_ c: Bool) {
    let coin <- create Coin() //~ error resource-loss
    if c { return }
    destroy coin
}

//=== lost at a break
fun f(_ c: Bool) {
    while true {
        let coin <- create Coin() //~ error resource-loss
        if c { break }
        destroy coin
    }
}

//=== lost at a continue inside a switch
fun f(_ items: [Int]) {
    for item in items {
        let coin <- create Coin() //~ error resource-loss
        switch item {
        case 1: continue
        }
        destroy coin
    }
}

//=== a break out of a switch skips the rest of its case
fun f(_ coin: @Coin, _ n: Int) { //~ error resource-loss
    switch n {
    case 1:
        if n > 0 { break }
        destroy coin
    default: destroy coin
    }
}

//=== a switch needs a default to cover every path
fun f(_ coin: @Coin, _ n: Int) { //~ error resource-loss
    switch n {
    case 1: destroy coin
    case 2: destroy coin
    }
}

//=== spent before each jump
fun main() {
    for n in [1, 2, 3] {
        let coin <- create Coin()
        if n == 1 {
            destroy coin
            continue
        }
        switch n {
        case 2:
            destroy coin
            break
        default: spend(<-coin)
        }
        log(n)
    }
    //> 2
    //> 3
}

//=== moved in a loop's body
fun f(_ coin: @Coin) {
    while true { destroy coin } //~ error use-after-move loop
    panic("no")
}

//=== moved in a loop's test
fun f(_ coin: @Coin) {
    while spend(<-coin) {} //~ error use-after-move loop
}

//=== moved before a continue
fun f(_ coin: @Coin, _ c: Bool) {
    while c {
        if c {
            destroy coin //~ error use-after-move loop
            continue
        }
        break
    }
    panic("no")
}

//=== moved in a loop that then returns
fun f(_ coin: @Coin, _ items: [Int]): Int {
    for item in items {
        destroy coin
        return item
    }
    destroy coin
    return 0
}
fun main(): Int { return f(<-create Coin(), [4]) } //> 4

//=== the right side of && may not run
fun f(_ coin: @Coin, _ c: Bool): Bool { //~ error resource-loss
    return c && spend(<-coin)
}

//=== the right side of ?? may not run
fun f(_ coin: @Coin, _ c: Bool?): Bool { //~ error resource-loss
    return c ?? spend(<-coin)
}

//=== the arguments of an optional call may not be evaluated
fun f(_ coin: @Coin, _ purse: &Coin?) { //~ error resource-loss
    purse?.absorb(<-coin)
}

//=== moved twice in one expression
fun f(_ coin: @Coin): @[Coin] {
    return <-[<-coin, <-coin] //~ error use-after-move
}

//=== the binding of an if let must be spent
fun f(_ coins: @{Int: Coin}) {
    if let coin <- coins.remove(key: 1) { coin.weight() } //~ error resource-loss
    destroy coins
}

//=== a failed cast leaves the resource where it was
fun f(_ any: @AnyResource) { //~ error resource-loss
    if let coin <- any as? @Coin { destroy coin }
}

//=== no second life for a moved variable
fun f() {
    var coin: @Coin? <- create Coin()
    destroy coin
    coin <-! create Coin() //~ error use-after-move
}

//=== a top-level resource moves once
let first <- create Coin()
let second <- first
let third <- first //~ error use-after-move
