// After inlining, the class of a value is known although its type is `AnyResource` or `AnyStruct`.
//# edition 1
//# ends-empty
//# script
resource R {}
struct S {
    let count: Int
    init() { self.count = 1 }
}
fun pass(_ it: @AnyResource): @AnyResource { return <-it }
fun main() {
    destroy pass(<-create R())
    let first: AnyStruct = S()
    let second = first
    log(first)
    log(second)
}
