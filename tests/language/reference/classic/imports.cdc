//--- file geometry.cdc
pub let sides = 4
priv let hidden = 0
pub fun square(_ n: Int): Int { return n * n }
pub struct Point { pub let x: Int; init() { self.x = 7 } }

//=== a file's declarations are imported together
//--- run
import "geometry.cdc"
log(square(sides) + Point().x) //> 23

//=== or by name
//--- run
import square from "geometry.cdc"
log(sides) //~ error undeclared-name

//=== but not the private ones
//--- run
import hidden from "geometry.cdc" //~ error access-denied

//=== a missing file
//--- run
import "algebra.cdc" //~ error unresolved-import
