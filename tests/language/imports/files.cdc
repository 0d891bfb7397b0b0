// Imports from files.

//=== a file that two others import is initialized once, and first
//--- file base
log("base")
contract Counter {
    var count: Int
    fun next(): Int { self.count = self.count + 1; return self.count }
    init() { log("contract"); self.count = 0 }
}
//--- file left
import Counter from "base"
let left = Counter.next()
//--- run
import left from "left"
import Counter from "base"
//> "contract"
//> "base"
log([left, Counter.next()]) //> [1, 2]

//=== a contract may use one that is declared after it
contract First { let n: Int; init() { self.n = Second.n + 1 } }
contract Second { let n: Int; init() { log("once"); self.n = 1 } } //> "once"
log(First.n) //> 2

//=== a cycle
//--- file a
import "b"
//--- file b
import "a"
//--- run
//@ error import-cycle a -> b -> a
import "a"

//=== every import that fails is reported
import "nowhere" //~ error unresolved-import
import Ghost from 0x01 //~ error unresolved-import

//=== an error is reported in the file that has it
//--- file broken
let x: Int = true
//--- run
//@ error type-mismatch
import "broken"

//=== an import decides the edition
//@ edition detect
//--- file old
pub fun one(): Int { return 1 }
//--- run
import "old"
access(all) resource R { destroy() {} }
log(one()) //> 1

//=== an import of the other edition
//@ edition detect
//--- file new
entitlement E
//--- run
import "new"
pub fun main() {} //~ error syntax-mixed-editions

//=== Crypto needs no file
import Crypto
log(Crypto.KeyList().get(keyIndex: 0) == nil) //> true
