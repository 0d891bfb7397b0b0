import Archive from 0x01

transaction {
    prepare(account: AuthAccount) {
        Archive.change()
        account.save(<-Archive.deed(year: 1999), to: /storage/deed)
        let private = account.link<auth &Archive.Deed>(/private/deed, target: /storage/deed)!
        account.link<&Archive.Deed{Archive.Dated}>(/public/deed, target: /private/deed)
        account.addPublicKey([1, 2, 3])
        AuthAccount(payer: account).save(private, to: /storage/capability)
    }
}
