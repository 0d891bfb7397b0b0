resource Coin { fun ring() {} }

struct Pair {
    let left: Int
    let right: Int //~ error uninitialized-field
    init() {
        self.left = 1
        self.left = 2 //~ error field-reinitialization
    }
}

struct Eager {
    var count: Int
    init() {
        log(self.count) //~ error uninitialized-use
        self.count = 0
    }
}

fun twice(coin: @Coin) {
    let reference = &coin as &Coin
    destroy coin
    reference.ring() //~ error invalidated-reference
    destroy coin //~ error use-after-move
}

fun early() {
    return
    log("late") //~ error unreachable-code
}

fun endless(): Int {} //~ error missing-return
