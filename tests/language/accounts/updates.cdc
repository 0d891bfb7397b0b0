//--- deploy 0x01
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 {
        access(all) case plants
        access(all) case meat
    }
    access(all) struct Animal: Named {
        access(all) let legs: Int
        access(all) let diet: Diet
        init() { self.legs = 4; self.diet = Diet.meat }
    }
    access(all) var animals: [Animal]
    init() { self.animals = [Animal()] }
}

//=== fields may move, and types, cases and functions may be added
//--- update 0x01
access(all) contract Zoo {
    access(all) var animals: [Zoo.Animal]
    access(all) struct interface Named {}
    access(all) struct interface Tame {}
    access(all) enum Diet: UInt8 {
        access(all) case plants
        access(all) case meat
        access(all) case both
    }
    access(all) struct Animal: Tame, Named {
        access(all) var diet: Diet
        access(all) let legs: Int
        init() { self.legs = 0; self.diet = Diet.both }
        access(all) fun pairs(): Int { return self.legs / 2 }
    }
    init() { self.animals = [] }
}
//--- script
import Zoo from 0x01
access(all) fun main() {
    log(Zoo.animals[0].pairs()) //> 2
    log(Zoo.animals[0].diet.rawValue) //> 1
}

//=== a field may be dropped but never comes back
//--- update 0x01
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
    access(all) struct Animal: Named {
        access(all) let diet: Diet
        init() { self.diet = Diet.plants }
    }
    access(all) var animals: [Animal]
    init() { self.animals = [] }
}
//--- script
import Zoo from 0x01
access(all) fun main(): UInt8 { return Zoo.animals[0].diet.rawValue } //> 1
//--- update 0x01
//@ abort invalid-update found new field `legs` in `Zoo.Animal`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
    access(all) struct Animal: Named {
        access(all) let legs: String
        init() { self.legs = "" }
    }
}

//=== a field keeps its type
//--- update 0x01
//@ abort invalid-update mismatching field `legs` in `Zoo.Animal`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
    access(all) struct Animal: Named {
        access(all) let legs: Int?
        init() { self.legs = nil }
    }
}
//--- script
import Zoo from 0x01
access(all) fun main(): Int { return Zoo.animals[0].legs } //> 4

//=== a type cannot be removed
//--- update 0x01
//@ abort invalid-update missing struct declaration `Zoo.Animal`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
}

//=== a type keeps its kind
//--- update 0x01
//@ abort invalid-update convert struct `Zoo.Animal` to a resource
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
    access(all) resource Animal {}
}

//=== a type keeps its conformances
//--- update 0x01
//@ abort invalid-update conformances do not match in `Zoo.Animal`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case plants; access(all) case meat }
    access(all) struct Animal {}
}

//=== enum cases keep their order
//--- update 0x01
//@ abort invalid-update mismatching enum cases in `Zoo.Diet`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: UInt8 { access(all) case meat; access(all) case plants }
    access(all) struct Animal: Named {}
}

//=== an enum keeps its raw type
//--- update 0x01
//@ abort invalid-update `Int` instead of `UInt8`
access(all) contract Zoo {
    access(all) struct interface Named {}
    access(all) enum Diet: Int { access(all) case plants; access(all) case meat }
    access(all) struct Animal: Named {}
}

//=== a type of the same name from another account is another type
//--- deploy 0x02
access(all) contract Zoo { access(all) struct Animal {} }
//--- deploy 0x03
import Zoo from 0x01
access(all) contract Vet {
    access(all) let patients: [Zoo.Animal]
    init() { self.patients = [] }
}
//--- update 0x03
//@ abort invalid-update mismatching field `patients`
import Zoo from 0x02
access(all) contract Vet {
    access(all) let patients: [Zoo.Animal]
    init() { self.patients = [] }
}

//=== a contract that an update of its import broke can still be repaired
//--- deploy 0x02
access(all) contract Scale { access(all) fun weigh(): Int { return 1 } }
//--- deploy 0x03
import Scale from 0x02
access(all) contract Vet {
    access(all) let fee: Int
    init() { self.fee = 20 }
    access(all) fun bill(): Int { return self.fee + Scale.weigh() }
}
//--- update 0x02
access(all) contract Scale { access(all) fun measure(): Int { return 2 } }
//--- update 0x03
import Scale from 0x02
access(all) contract Vet {
    access(all) let fee: Int
    init() { self.fee = 0 }
    access(all) fun bill(): Int { return self.fee + Scale.measure() }
}
//--- script
import Vet from 0x03
access(all) fun main(): Int { return Vet.bill() } //> 22
