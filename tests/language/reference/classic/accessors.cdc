pub struct Thermostat {
    pub(set) var target: Int {
        get { return self.target > 30 ? 30 : self.target }
        set(degrees) {
            pre { degrees >= 5: "pipes would freeze" }
            self.target = degrees
        }
    }
    pub(set) synthetic doubled: Int {
        get { return self.target * 2 }
        set(twice) { self.target = twice / 2 }
    }
    pub synthetic isWarm: Bool {
        get { return self.target > 20 }
    }
    init() { self.target = 18 }
}
let thermostat = Thermostat()

//=== a getter stands between the reader and the stored value
thermostat.target = 99
log(thermostat.target) //> 30

//=== a setter has conditions
//@ abort precondition pipes would freeze
thermostat.target = 0

//=== a synthetic field is computed both ways
log(thermostat.doubled) //> 36
thermostat.doubled = 50
log(thermostat.target) //> 25
log(thermostat.isWarm) //> true

//=== without a setter it is read-only
struct Gauge {
    pub synthetic level: Int { get { return 1 } }
    fun raise() { self.level = 2 } //~ error assignment-to-constant
}

//=== it needs a getter
struct Sink { pub synthetic level: Int { set(level) {} } } //~ error invalid-field

//=== a getter returns the field's type
struct Gauge { pub synthetic level: Int { get { return "high" } } } //~ error type-mismatch

//=== a setter takes the field's type
thermostat.doubled = true //~ error type-mismatch

//=== a requirement of no kind takes any field
struct interface Level { pub level: Int }
struct Fixed: Level { pub let level: Int; init() { self.level = 1 } }
struct Free: Level { pub(set) var level: Int; init() { self.level = 2 } }
struct Made: Level { pub synthetic level: Int { get { return 3 } } }
let all: [{Level}] = [Fixed(), Free(), Made()]
log([all[0].level, all[1].level, all[2].level]) //> [1, 2, 3]

//=== a requirement's setter conditions bind every write
struct interface Level {
    pub level: Int { set(new) { pre { new < 10 } } } //~ abort precondition
}
struct Tank: Level {
    pub var level: Int
    init() { self.level = 0 }
    pub fun fill(_ amount: Int) { self.level = self.level + amount }
}
let tank = Tank()
tank.fill(9)
log(tank.level) //> 9
tank.fill(1)

//=== a requirement's getter conditions bind every read
struct interface Level {
    pub level: Int { get { post { result >= 0 } } } //~ abort postcondition
}
struct Leak: Level { pub let level: Int; init() { self.level = -1 } }
log(Leak().level)

//=== a settable requirement needs a settable field
struct interface Level { pub(set) var level: Int }
struct Tank: Level { pub var level: Int; init() { self.level = 0 } } //~ error nonconformance

//=== only a settable field is written from outside
struct Door {
    pub var locked: Bool
    pub(set) var open: Bool
    priv var code: Int
    init() { self.locked = true; self.open = false; self.code = 1 }
}
let door = Door()
door.open = true
door.locked = false //~ error access-denied
log(door.code) //~ error access-denied

//=== a readable field's array can be changed from outside, with a warning
struct Board {
    pub let notes: [String]
    init() { self.notes = [] }
}
let board = Board()
board.notes.append("hello") //~ warning external-mutation
log(board.notes) //> ["hello"]
