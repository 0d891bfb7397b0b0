//@ edition 1

//=== characters that cannot stand in code
let quoted = “text” //~ error syntax-curly-quote
let single = 'a' //~ error syntax-invalid-character
let minus = 2 − 1 //~ error syntax-invalid-character

//=== strings
let escape = "\q" //~ error syntax-invalid-escape
let nested = "a\("b\(1)")" //~ error syntax-nested-template
let open = "text
//~^ error syntax-unterminated-string

//=== a comment that never ends
/* outer /* inner */ //~ error syntax-unterminated-comment

//=== numbers and addresses
import Long from 0x00000000000000001 //~ error syntax-invalid-address
let digit = 0b12 //~ error syntax-invalid-number
let placeholder = 0xTOKENADDRESS //~ error syntax-invalid-number
let point = 1.toString() //~ error syntax-invalid-number

//=== spaces
let length = "a". length //~ error syntax-space-after-dot
let path = /storage/ vault //~ error syntax-space-in-path
fun one(): Int{return 1} //~ error syntax-brace-after-type

//=== statements
fun f() {
    log(1) log(2) //~ error syntax-missing-separator
    pre { true } //~ error syntax-misplaced-conditions
    log(1 2) //~ error syntax-unexpected-token
}

//=== a block that is never closed
fun f() { //~ error syntax-unexpected-end

//=== declarations
let event = 1 //~ error syntax-keyword-as-name
view struct S {} //~ error syntax-invalid-modifier
access(A, B | C) fun f() {} //~ error syntax-mixed-entitlements
fun g(a: Int = 1) {} //~ error syntax-unexpected-default-argument
fun h(all: [@R]) {} //~ error syntax-misplaced-resource-annotation

//=== members
struct S {
    let a: Int = 1 //~ error syntax-field-initializer
    size(): Int {} //~ error syntax-unexpected-return-type
}

//=== phases out of order
transaction {
    execute {}
    prepare() {} //~ error syntax-transaction-order
}

//=== classic syntax
pub resource R { //~ error syntax-edition
    let next: &R{Link} //~ error syntax-edition
    destroy() {} //~ error syntax-edition
}
