// Opens accounts, and gives the payer its key too if it has none.
transaction(count: UInt64, key: String) {
    prepare(payer: auth(BorrowValue, Keys) &Account) {
        let accounts: [auth(Keys) &Account] = payer.keys.count == 0 ? [payer] : []
        for _ in InclusiveRange<UInt64>(1, count) {
            accounts.append(Account(payer: payer))
        }
        let publicKey: PublicKey =
            PublicKey(publicKey: key.decodeHex(), signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)
        for account in accounts {
            account.keys.add(publicKey: publicKey, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
        }
    }
}
