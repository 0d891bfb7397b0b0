import Archive from 0x01

transaction {
    prepare(account: auth(Storage, Capabilities, Contracts, Inbox) &Account) {
        Archive.change()
        account.storage.save(<-Archive.deed(year: 1999), to: /storage/deed)
        let issued = account.capabilities.storage.issue<&{Archive.Dated}>(/storage/deed)
        account.capabilities.publish(issued, at: /public/deed)
        account.capabilities.storage.getController(byCapabilityID: issued.id)!.setTag("public")
        let own = account.capabilities.account.issue<auth(Keys, Inbox) &Account>()
        account.inbox.publish(own, name: "keys", recipient: 0x02)
        account.storage.save(UFix128(1) / 4.0, to: /storage/quarter)

        let code = "access(all) contract Seals { access(all) struct Paper {} access(all) attachment Seal for Paper {} init() { self.account.storage.save(attach Seal() to Paper(), to: /storage/paper) } }"
        let other = Account(payer: account)
        other.contracts.add(name: "Seals", code: code.utf8)
    }
}
