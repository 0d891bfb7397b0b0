//=== keys are numbered, and stay listed when revoked
//--- tx 0x01
transaction {
    prepare(payer: auth(BorrowValue) &Account) {
        let x = "779dd197a5df977ed2cf6cb31d82d43328b790dc6b3b7d4437a427bd5847dfcd"
        let y = "e94b724a555b6d017bb7607c3e3281daf5b1699d6ef4124975c9237b917d426f"
        let key = PublicKey(publicKey: x.concat(y).decodeHex(), signatureAlgorithm: SignatureAlgorithm.ECDSA_secp256k1)
        let account = Account(payer: payer)
        log(account.address) //> 0x0000000000000002
        account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
        log(account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA2_256, weight: 1.5).keyIndex) //> 1
    }
}
//--- tx 0x02
transaction {
    prepare(account: auth(RevokeKey) &Account) {
        log(account.keys.revoke(keyIndex: 0)!.isRevoked) //> true
        //* flow.AccountKeyRemoved(address: 0x0000000000000002, publicKey: 0)
        log(account.keys.revoke(keyIndex: 2) == nil) //> true
        log(account.keys.get(keyIndex: -1) == nil) //> true
    }
}
//--- script
access(all) fun main() {
    let keys = getAccount(0x02).keys
    log(keys.count) //> 2
    keys.forEach(fun (key: AccountKey): Bool {
        log("\(key.weight) \(key.isRevoked) \(key.hashAlgorithm.rawValue)")
        return true
    })
}
//> "1000.00000000 true 3"
//> "1.50000000 false 1"
