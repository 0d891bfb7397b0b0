//=== a transaction adds, updates and removes a contract
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let code = "pub contract Sign { pub let word: String; init(_ word: String) { self.word = word } }"
        log(account.contracts.add(name: "Sign", code: code.utf8, "open").name) //> "Sign"
        log(account.contracts.names) //> ["Sign"]
        log(getAccount(0x01).contracts.get(name: "Sign")!.code == code.utf8) //> true
    }
}
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let code = "pub contract Sign { pub let word: String; init() { self.word = \"\" }; pub fun size(): Int { return self.word.length } }"
        account.contracts.update__experimental(name: "Sign", code: code.utf8)
    }
}
//--- script
import Sign from 0x01
pub fun main(): Int { return Sign.size() } //> 4
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        log(account.contracts.remove(name: "Sign")?.name) //> "Sign"
        log(account.contracts.remove(name: "Sign")?.name) //> nil
        log(account.contracts.names) //> []
    }
}

//=== setCode adds or updates the contract that the code declares
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        account.setCode("pub contract Dial { pub let n: Int; init(n: Int) { self.n = n } }".utf8, n: 4)
    }
}
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let code = "pub contract Dial { pub let n: Int; init() { self.n = 0 }; pub fun twice(): Int { return 2 * self.n } }"
        let numbers: [Int] = []
        for byte in code.utf8 { numbers.append(Int(byte)) }
        account.setCode(numbers)
    }
}
//--- script
import Dial from 0x01
pub fun main(): Int { return Dial.twice() } //> 8
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        account.setCode([])
        log(account.contracts.names) //> []
    }
}

//=== a number that is no byte is refused
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let numbers: [Int] = [256]
        account.addPublicKey(numbers) //~ abort invalid-bytes
    }
}

//=== new accounts get the next free addresses
//--- tx 0x01
transaction {
    prepare(payer: AuthAccount) {
        log(AuthAccount(payer: payer).address) //> 0x0000000000000002
        let code = "pub contract Seed { pub let n: Int; init(n: Int) { self.n = n } }"
        let account = Account(publicKeys: [[1, 2], [3]], code: code.utf8, n: 9)
        log(account.address) //> 0x0000000000000003
        log(account.keys.get(keyIndex: 1)!.publicKey.publicKey) //> [3]
    }
}
//--- script
import Seed from 0x03
pub fun main(): Int { return Seed.n } //> 9

//=== addPublicKey reads an encoded key, and removePublicKey revokes it
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        account.addPublicKey("c882aabb03018201f4".decodeHex())
        let key = account.keys.get(keyIndex: 0)!
        log(key.publicKey.publicKey) //> [170, 187]
        log(key.publicKey.signatureAlgorithm == SignatureAlgorithm.ECDSA_secp256k1) //> true
        log(key.hashAlgorithm == HashAlgorithm.SHA2_256) //> true
        log(key.publicKey.isValid) //> false
        log(key.weight) //> 500.00000000
        account.removePublicKey(0)
        log(account.keys.get(keyIndex: 0)!.isRevoked) //> true
        account.removePublicKey(1) //~ abort missing-key
    }
}

//=== empty literals take the types of the initializer's parameters
//--- tx 0x01
transaction {
    prepare(account: AuthAccount) {
        let code = "pub contract Bag { init(a: [UInt8], b: {Int: Bool}) { a.append(1); b[2] = true; log(a); log(b) } }"
        account.contracts.add(name: "Bag", code: code.utf8, a: [], b: {})
    }
}
//> [1]
//> {2: true}
