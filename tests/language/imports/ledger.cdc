// Imports from a ledger.
//@ lenient

//--- deploy 0x01
contract Greeter { fun greet(): String { return "first" } }

//=== a name or a path means the deployed contract
//--- script
import "Greeter"
fun main(): String { return Greeter.greet() } //> "first"
//--- script
import Greeter from "../contracts/Anything.cdc"
fun main(): String { return Greeter.greet() } //> "first"

//=== an address alone imports all of its contracts
//@ edition classic
//--- deploy 0x01
contract Other { fun greet(): String { return "other" } }
//--- script
import 0x01
fun main(): [String] { return [Greeter.greet(), Other.greet()] } //> ["first", "other"]

//=== a namesake makes a name ambiguous, except to a contract deployed before it
//--- deploy 0x03
import"Greeter"
contract User { fun greet(): String { return Greeter.greet() } }
//--- deploy 0x02
contract Greeter { fun greet(): String { return "second" } }
//--- script
import "User"
fun main(): String { return User.greet() } //> "first"
//--- script
import "Greeter" //~ error ambiguous-import
fun main() {}

//=== a deployed contract cannot depend on a file
//--- file helper
fun help() {}
//--- deploy 0x02
import "helper" //~ error unresolved-import
contract User {}

//=== an update that closes a cycle is refused
//--- deploy 0x01
import Greeter from 0x01
contract User {}
//--- update 0x01
import User from 0x01 //~ error import-cycle
contract Greeter {}

//=== an update can break a dependent, and another mend it
//--- deploy 0x01
import Greeter from 0x01
contract User { fun greet(): String { return Greeter.greet() } }
//--- update 0x01
contract Greeter {}
//--- script
//@ error
import User from 0x01
fun main() {}
//--- update 0x01
contract Greeter { fun greet(): String { return "mended" } }
//--- script
import User from 0x01
fun main(): String { return User.greet() } //> "mended"

//=== there must be a contract to deploy
//--- deploy 0x01
//@ error missing-contract
fun main() {}
