// Arguments in JSON-Cadence are validated all the way down.
//@ lenient

//--- deploy 0x01
contract Shop {
    event Sold()
    enum Side: UInt8 { case buy; case sell }
    struct interface Priced {}
    struct Order: Priced {
        let side: Side
        let sizes: [Int]
        init() { self.side = Side.buy; self.sizes = [] }
    }
    struct Box {
        let item: AnyStruct
        init() { self.item = 0 }
    }
    resource Coin {}
}

//=== a structure, with its fields in any order
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Order","fields":[{"name":"sizes","value":{"type":"Array","value":[{"type":"Int","value":"1"}]}},{"name":"side","value":{"type":"Enum","value":{"id":"A.0000000000000001.Shop.Side","fields":[{"name":"rawValue","value":{"type":"UInt8","value":"1"}}]}}}]}}]
import Shop from 0x01
fun main(priced: {Shop.Priced}) {
    let order = priced as! Shop.Order
    log(order.side == Shop.Side.sell) //> true
    log(order.sizes) //> [1]
}

//=== a type that the program does not import
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Int","value":"1"}}]}}]
fun main(value: AnyStruct): AnyStruct { return value } //> A.0000000000000001.Shop.Box(item: 1)

//=== an initializer's arguments are validated too
//--- deploy 0x02
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Resource","value":{"id":"A.0000000000000001.Shop.Coin","fields":[{"name":"uuid","value":{"type":"UInt64","value":"1"}}]}}}]}}]
//@ invalid invalid-argument cannot be an argument
contract Keeper { init(value: AnyStruct) {} }

//=== no array of resources, not even an empty one
//--- script
//@ arg []
//@ invalid invalid-argument cannot be an argument
import Shop from 0x01
fun main(coins: @[Shop.Coin]) { destroy coins }

//=== a wrong type deep inside
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Order","fields":[{"name":"side","value":{"type":"Enum","value":{"id":"A.0000000000000001.Shop.Side","fields":[{"name":"rawValue","value":{"type":"UInt8","value":"0"}}]}}},{"name":"sizes","value":{"type":"Array","value":[{"type":"Int","value":"1"},{"type":"UInt8","value":"1"}]}}]}}]
//@ invalid invalid-argument in the field `sizes`: in element 1: expected `Int`, got `UInt8`
import Shop from 0x01
fun main(value: Shop.Order) {}

//=== an extra field
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Int","value":"1"}},{"name":"more","value":{"type":"Int","value":"1"}}]}}]
//@ invalid invalid-argument has no field `more`
import Shop from 0x01
fun main(value: Shop.Box) {}

//=== a missing field
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Order","fields":[{"name":"sizes","value":{"type":"Array","value":[{"type":"Int","value":"1"}]}}]}}]
//@ invalid invalid-argument the field `side` of
import Shop from 0x01
fun main(value: Shop.Order) {}

//=== a field twice
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Int","value":"1"}},{"name":"item","value":{"type":"Int","value":"2"}}]}}]
//@ invalid invalid-argument given twice
import Shop from 0x01
fun main(value: Shop.Box) {}

//=== another structure
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Int","value":"1"}}]}}]
//@ invalid invalid-argument expected `Shop.Order`, got `Shop.Box`
import Shop from 0x01
fun main(value: Shop.Order) {}

//=== a type that does not exist
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Ghost","fields":[]}}]
//@ invalid invalid-argument there is no type
fun main(value: AnyStruct) {}

//=== an interface has no values
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Priced","fields":[]}}]
//@ invalid invalid-argument not of the kind Struct
fun main(value: AnyStruct) {}

//=== a case that the enum lacks
//--- script
//@ args-json [{"type":"Enum","value":{"id":"A.0000000000000001.Shop.Side","fields":[{"name":"rawValue","value":{"type":"UInt8","value":"2"}}]}}]
//@ invalid invalid-argument no case with this raw value
import Shop from 0x01
fun main(value: Shop.Side) {}

//=== a raw value of another type
//--- script
//@ args-json [{"type":"Enum","value":{"id":"A.0000000000000001.Shop.Side","fields":[{"name":"rawValue","value":{"type":"Int","value":"0"}}]}}]
//@ invalid invalid-argument expected `UInt8`
import Shop from 0x01
fun main(value: Shop.Side) {}

//=== a resource
//--- script
//@ args-json [{"type":"Resource","value":{"id":"A.0000000000000001.Shop.Coin","fields":[{"name":"uuid","value":{"type":"UInt64","value":"1"}}]}}]
//@ invalid invalid-argument cannot be an argument
fun main(value: AnyStruct) {}

//=== a resource that calls itself a structure
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Coin","fields":[{"name":"uuid","value":{"type":"UInt64","value":"1"}}]}}]
//@ invalid invalid-argument not of the kind Struct
fun main(value: AnyStruct) {}

//=== a resource hidden in a structure
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Optional","value":{"type":"Array","value":[{"type":"Resource","value":{"id":"A.0000000000000001.Shop.Coin","fields":[{"name":"uuid","value":{"type":"UInt64","value":"1"}}]}}]}}}]}}]
//@ invalid invalid-argument cannot be an argument
import Shop from 0x01
fun main(value: Shop.Box) {}

//=== a capability hidden in a structure
//--- script
//@ args-json [{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Capability","value":{"id":"1","address":"0x01","borrowType":""}}}]}}]
//@ invalid invalid-argument a capability cannot be an argument
import Shop from 0x01
fun main(value: Shop.Box) {}

//=== a contract
//--- script
//@ args-json [{"type":"Contract","value":{"id":"A.0000000000000001.Shop","fields":[]}}]
//@ invalid invalid-argument cannot be an argument
fun main(value: AnyStruct) {}

//=== an event
//--- script
//@ args-json [{"type":"Event","value":{"id":"A.0000000000000001.Shop.Sold","fields":[]}}]
//@ invalid invalid-argument cannot be an argument
fun main(value: AnyStruct) {}

//=== a built-in structure
//--- script
//@ args-json [{"type":"Struct","value":{"id":"Block","fields":[]}}]
//@ invalid invalid-argument cannot be an argument
fun main(value: AnyStruct) {}

//=== a key that cannot be one
//--- script
//@ args-json [{"type":"Dictionary","value":[{"key":{"type":"Struct","value":{"id":"A.0000000000000001.Shop.Box","fields":[{"name":"item","value":{"type":"Void"}}]}},"value":{"type":"Int","value":"1"}}]}]
//@ invalid invalid-argument cannot be the key
fun main(value: AnyStruct) {}

//=== an optional where none is expected
//--- script
//@ args-json [{"type":"Optional","value":{"type":"Int","value":"1"}}]
//@ invalid invalid-argument expected `Int`, got `Int?`
fun main(value: Int) {}
