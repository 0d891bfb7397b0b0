// Every statement can run, and every path gives the result.

//=== after a return
fun f() {
    return
    ;log(1) //~ error unreachable-code
}

//=== after a panic
fun f() {
    let n: Int = panic("no")
    log(n) //~ error unreachable-code
}

//=== after branches that all jump
fun f(_ c: Bool) {
    while true {
        if c { break } else { continue }
        log(1) //~ error unreachable-code
    }
}

//=== a panic that may not run ends nothing
fun f(_ n: Int?): Int {
    let m = n ?? panic("no")
    return m
}
fun main(): Int { return f(1) } //> 1

//=== a switch is left by break
fun f(_ n: Int): Int {
    switch n {
    case 1: break
    default: return 0
    }
    return 1
}
fun main(): Int { return f(1) } //> 1

//=== branches may return or panic
fun f(_ c: Bool): Int {
    if c { return 1 } else { panic("no") }
}
fun main(): Int { return f(true) } //> 1

//=== a branch without a result
fun f(_ c: Bool): Int { //~ error missing-return
    if c { return 1 }
}

//=== any loop may end
fun f(): Int { //~ error missing-return
    while true { return 1 }
}

//=== a break gets around a return
fun f(_ n: Int): Int { //~ error missing-return
    switch n {
    default:
        if n > 0 { break }
        return 1
    }
}
