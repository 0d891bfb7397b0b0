//=== comments are skipped, and nest
log(/* not 1 */ 2) //> 2
/* outer /* inner */ log("still outer") */
log("/* text */ // text") //> "/* text */ // text"

//=== a line comment does not hide the end of a block comment
/* // */ log(7) //> 7

//=== a block comment ends once
//@ check
/* done */ */ //~ error

//=== a variable takes new values
var price = 10
price = price + 5
log(price) //> 15

//=== a constant does not
let price = 10
price = 11 //~ error assignment-to-constant

//=== a constant's value may still change
let prices = [1, 2]
prices[0] = 9
log(prices) //> [9, 2]

//=== a declaration needs a value
fun main() { var price: Int } //~ error syntax-unexpected-token

//=== a name is declared once in a scope
fun main() {
    let owner = 1
    let owner = 2 //~ error redeclaration
    var count = 1
    var count = "two" //~ error redeclaration
    var owner = 3 //~ error redeclaration
}

//=== an inner scope may reuse a name
fun main() {
    let level = 1
    if level == 1 {
        let level = "inner"
        log(level) //> "inner"
    }
    log(level) //> 1
}

//=== a variable is not in scope in its own value
fun main() {
    let loop = loop //~ error undeclared-name
}

//=== an annotation binds the value
let ready: Bool = 0 //~ error type-mismatch

//=== an inferred type binds later values
var ready = true
ready = "yes" //~ error type-mismatch

//=== an annotation gives a literal its type
let plain = 3
let small: Int16 = 3
log(plain.getType().identifier) //> "Int"
log(small.getType().identifier) //> "Int16"

//=== names hold letters, digits and underscores
let TotalSupply = 1
let max_2 = 2
let _hidden = 3
let _404 = 4
log(TotalSupply + max_2 + _hidden + _404) //> 10

//=== a name does not start with a digit
let 2fast = 1 //~ error syntax-unexpected-token

//=== a name holds no sign
let cost$ = 1 //~ error syntax-invalid-character

//=== semicolons separate statements
fun main() {
    let a = 1; var b = 2;
    b = a + b; log(b) //> 3
}

//=== two statements on a line need one
fun main() {
    let a = 1 let b = 2 //~ error syntax-missing-separator
}

//=== there is no null
let nothing: Int? = null //~ error undeclared-name
