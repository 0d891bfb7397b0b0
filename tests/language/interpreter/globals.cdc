// A function may run before the globals that it reads are declared.

//=== a literal is there from the start
fun first(): Int { return second() }
let early = first()
let late = [1, 2]
fun second(): Int { return late.length }
log(early) //> 2

//=== any other value is not
fun first(): Int { return second() }
let early = first()
let late = [1].length
fun second(): Int { return late } //~ abort uninitialized
