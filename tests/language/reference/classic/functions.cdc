//=== function types are parenthesized
fun adder(_ n: Int): ((Int): Int) { return fun (m: Int): Int { return n + m } }
let steps: [((Int): Int); 2] = [adder(1), adder(10)]
let curried: ((Int): ((Int): Int)) = adder
let idle: ((): Void) = fun () {}
log([steps[0](1), steps[1](1), curried(5)(5)]) //> [2, 11, 10]

//=== a function value takes no labels
fun show(value: Int) {}
let act: ((Int): Void) = show
act(value: 1) //~ error wrong-label

//=== functions are overloaded by their labels
fun area(side: Int): Int { return area(width: side, height: side) }
fun area(width: Int, height: Int): Int { return width * height }
fun area(radius: Int): Int { return 3 * radius * radius }
log([area(side: 2), area(width: 2, height: 3), area(radius: 2)]) //> [4, 6, 12]

//=== not by their types
fun show(value: Int) {}
fun show(value: String) {} //~ error redeclaration

//=== a call matches one overload
fun area(side: Int) {}
fun area(radius: Int) {}
area(edge: 1) //~ error no-matching-overload

//=== initializers and methods are overloaded too
struct Timer {
    var seconds: Int
    init(seconds: Int) { self.seconds = seconds }
    init(minutes: Int) { self.seconds = minutes * 60 }
    fun add(seconds: Int) { self.seconds = self.seconds + seconds }
    fun add(minutes: Int) { self.add(seconds: minutes * 60) }
}
let timer = Timer(minutes: 1)
timer.add(minutes: 2)
log([timer.seconds, Timer(seconds: 5).seconds]) //> [180, 5]

//=== a condition may call a function that changes nothing
fun isSmall(_ n: Int): Bool { return n < 10 }
fun echo(_ n: Int): Int {
    pre { isSmall(n) }
    return n
}
log(echo(3)) //> 3

//=== a pragma is ignored
#experimental
log(1) //> 1
