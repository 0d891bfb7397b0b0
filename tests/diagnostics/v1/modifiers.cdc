//@ check
struct Bare {} //~ error missing-access-modifier
log("top") //~ error syntax-top-level-statement
