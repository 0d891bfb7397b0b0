//=== interfaces cannot conform to each other in a circle
struct interface A: C {}
struct interface B: A {} //~ error cyclic-declaration
struct interface C: B {}

//=== a default function runs under the conditions of every interface
struct interface Greeter {
    fun greet(_ times: Int): Int {
        pre { times > 0 }
        return times
    }
}
struct interface Quiet {
    fun greet(_ times: Int): Int { pre { times < 3 } } //~ abort precondition
}
struct Host: Greeter, Quiet {}
log(Host().greet(2)) //> 2
Host().greet(3)

//=== a range may end at the bound of its type
var sum = 0
for n in InclusiveRange<UInt8>(253, 255) { sum = sum + Int(n) }
log(sum) //> 762
