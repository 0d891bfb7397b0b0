//--- deploy 0x01
pub contract Shop {
    pub resource interface Priced { pub let price: Int }
    pub resource Lamp: Priced {
        pub let price: Int
        init(price: Int) { self.price = price }
        pub fun home(): Address? { return self.owner?.address }
    }
    pub resource Chair {}
    pub struct Note {
        pub(set) var text: String
        init(_ text: String) { self.text = text }
    }
    pub fun lamp(_ price: Int): @Lamp { return <-create Lamp(price: price) }
    pub fun chair(): @Chair { return <-create Chair() }
    pub fun address(): Address { return self.account.address }
}
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        account.save(<-Shop.lamp(30), to: /storage/lamp)
        account.save(Shop.Note("fragile"), to: /storage/note)
    }
}

//=== load takes the value out
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        let lamp <- account.load<@Shop.Lamp>(from: /storage/lamp)!
        log(lamp.price) //> 30
        log(lamp.home()) //> nil
        log(account.type(at: /storage/lamp)) //> nil
        account.save(<-lamp, to: /storage/attic)
    }
}
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        log(account.borrow<&Shop.Lamp>(from: /storage/lamp) == nil) //> true
        log(account.borrow<&Shop.Lamp>(from: /storage/attic)!.home()) //> 0x0000000000000002
        log(account.type(at: /storage/attic)!.identifier) //> "A.0000000000000001.Shop.Lamp"
        log(Shop.address()) //> 0x0000000000000001
    }
}

//=== the wrong type gives nil and leaves the value stored
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        let chair <- account.load<@Shop.Chair>(from: /storage/lamp)
        log(chair == nil) //> true
        destroy chair
        log(account.copy<Int>(from: /storage/note)) //> nil
        log(account.copy<AnyStruct>(from: /storage/lamp)) //> nil
        log(account.borrow<&Shop.Chair>(from: /storage/lamp) == nil) //> true
        log(account.borrow<&{Shop.Priced}>(from: /storage/lamp)?.price) //> 30
    }
}

//=== a copy is apart from the stored value, and a reference is not
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        let copy = account.copy<Shop.Note>(from: /storage/note)!
        copy.text = "copied"
        let note = account.borrow<&Shop.Note>(from: /storage/note)!
        log(note.text) //> "fragile"
        note.text = "heavy"
    }
}
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        log(account.load<Shop.Note>(from: /storage/note)!.text) //> "heavy"
    }
}

//=== save never overwrites
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        account.save(1, to: /storage/fresh)
        account.save(2, to: /storage/lamp) //~ abort overwrite /storage/lamp
    }
}
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) { log(account.type(at: /storage/fresh)) } //> nil
}

//=== a borrowed reference fails once the path holds another type
//--- tx 0x02
import Shop from 0x01
transaction {
    prepare(account: AuthAccount) {
        let lamp = account.borrow<&Shop.Lamp>(from: /storage/lamp)!
        destroy account.load<@Shop.Lamp>(from: /storage/lamp)
        account.save(<-Shop.chair(), to: /storage/lamp)
        log(lamp.price) //~ abort invalid-reference
    }
}

//=== a path of unknown domain is checked when it is used
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let paths: [Path] = [/storage/fine, /public/wrong]
        account.save(1, to: paths[0])
        account.save(2, to: paths[1]) //~ abort path-domain
    }
}

//=== a path known to be wrong is refused
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        account.save(1, to: /public/wrong) //~ error
    }
}

//=== a function cannot be stored behind AnyStruct
//--- tx 0x02
//@ abort not-storable
transaction {
    prepare(account: AuthAccount) {
        let hidden: AnyStruct = fun () {}
        account.save(hidden, to: /storage/hidden)
    }
}

//=== storageUsed follows what is stored
//--- tx 0x02
transaction {
    prepare(account: AuthAccount) {
        let start = account.storageUsed
        account.save("a text of some forty bytes, more or less", to: /storage/text)
        log(account.storageUsed > start + 40) //> true
        account.load<String>(from: /storage/text)
        log(getAccount(0x02).storageUsed == start) //> true
        log(account.storageCapacity > start) //> true
    }
}
