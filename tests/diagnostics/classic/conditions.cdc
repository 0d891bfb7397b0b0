var calls = 0
fun count(): Bool {
    calls = calls + 1
    return true
}
fun guarded() {
    pre { count() } //~ error impure-condition
}
