//@ edition classic

//=== a reference without a type
let reference = &value //~ error syntax-reference-needs-type

//=== two semicolons
let a = 1;; let b = 2 //~ error syntax-extra-separator

//=== two getters
struct interface I { size: Int { get get } } //~ error syntax-duplicate-accessor

//=== syntax of edition 1
view fun f() {} //~ error syntax-edition

//=== marks of both editions
//@ edition detect
pub fun old() {} //~ error syntax-mixed-editions
view fun new() {}
