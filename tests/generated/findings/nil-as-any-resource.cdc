// The runtime refused `nil` as an element of `[AnyResource]`, and inline code did not.
//# edition 1
//# tiers 9829
//# ends-empty
//# contract
//# run
access(all) contract C {
    var g5: @C.R0?
    var g6: @[AnyResource]
    access(all) entitlement E
    access(all) resource interface Base {
        access(all) var key: UInt8
        access(C.E) fun do7(_ r8: @C.R0): Type?
    }
    access(all) resource interface RI: Base {}
    access(all) resource R0: RI {
        access(all) let f1: Int16
        var f2: UInt8
        access(all) var key: UInt8
        init(_ f1: Int16, _ f2: UInt8, _ key: UInt8) {
            self.f1 = f1
            self.f2 = f2
            self.key = key
        }
        access(C.E) fun do7(_ r9: @C.R0): Type? {
            let out11: Type? = nil
            destroy r9
            return out11
        }
    }
    access(all) fun makeR0(_ f1: Int16, _ f2: UInt8, _ key: UInt8): @R0 {
        return <-create R0(f1, f2, key)
    }
    access(all) resource R1: RI {
        access(all) var key: UInt8
        access(mapping Identity) var f3: @C.R0
        var f4: @C.R0?
        init(_ key: UInt8, _ f3: @C.R0, _ f4: @C.R0?) {
            self.key = key
            self.f3 <- f3
            self.f4 <- f4
        }
        access(C.E) fun do7(_ r12: @C.R0): Type? {
            C.g6.insert(at: C.g6.length / 2, <-(nil as @C.R0?))
            let out17: Type? = nil
            destroy r12
            return out17
        }
    }
    access(all) fun makeR1(_ key: UInt8, _ f3: @C.R0, _ f4: @C.R0?): @R1 {
        return <-create R1(key, <-f3, <-f4)
    }
    init() {
        self.g5 <- nil
        self.g6 <- []
    }
}
//# transaction
//# run 7 | 7 | 5 | nil | 0
import C from 0x1
transaction(v18: Int, v19: UInt8, v20: Int16, v21: Int?, v22: UInt8) {
    prepare(a: auth(Storage) &Account, b: auth(Storage) &Account) {
        let r23 <- a.storage.load<@C.R1>(from: /storage/s1)
        var r25: @{C.RI} <- C.makeR1(4, <-C.makeR0(v20, v19, v22), <-(nil as @C.R0?))
        var v26 = r25.do7(<-C.makeR0(v20, r25.key, v19))
        destroy r23
        destroy r25
    }
}
