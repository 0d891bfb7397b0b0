//--- deploy 0x01
access(all) contract Cards {
    access(all) resource Card {
        access(all) let id: Int
        init(_ id: Int) { self.id = id }
    }
    access(all) attachment Sleeve for Card {
        access(all) let colour: String
        init() { self.colour = "red" }
        access(all) fun id(): Int { return base.id }
    }
    access(all) resource Album {
        access(all) let cards: @{Int: Card}
        init() { self.cards <- {} }
        access(all) fun add(_ card: @Card) { self.cards[card.id] <-! card }
        access(all) fun take(_ id: Int): @Card { return <-self.cards.remove(key: id)! }
    }
    access(all) resource Link {
        access(all) let next: @Link?
        init(_ next: @Link?) { self.next <- next }
    }
    access(all) fun chain(_ length: Int): @Link? {
        var head: @Link? <- nil
        for n in InclusiveRange(1, length) {
            let rest <- head <- nil
            head <-! create Link(<-rest)
        }
        return <-head
    }
    init() {
        let album <- create Album()
        while album.cards.length < 300 { album.add(<-create Card(album.cards.length)) }
        self.account.storage.save(<-album, to: /storage/album)
    }
}

//=== a collection moves with its cards, and with what they weigh
//--- tx 0x01 0x02
import Cards from 0x01
transaction {
    prepare(seller: auth(Storage) &Account, buyer: auth(Storage) &Account) {
        let total = seller.storage.used + buyer.storage.used
        let before = buyer.storage.used
        buyer.storage.save(<-seller.storage.load<@Cards.Album>(from: /storage/album)!, to: /storage/album)
        log(buyer.storage.used > before + 10000) //> true
        log(seller.storage.used + buyer.storage.used == total) //> true
    }
}
//--- script
import Cards from 0x01
access(all) fun main() {
    let album = getAuthAccount<auth(Storage) &Account>(0x02).storage.borrow<&Cards.Album>(from: /storage/album)!
    log(album.cards.length) //> 300
    log(album.cards[123]!.owner!.address) //> 0x0000000000000002
}

//=== a reference to a stored card ends when the collection moves
//--- tx 0x01
import Cards from 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        let card = account.storage.borrow<&Cards.Album>(from: /storage/album)!.cards[5]!
        let album <- account.storage.load<@Cards.Album>(from: /storage/album)!
        log(card.id) //~ abort invalid-reference
        destroy album
    }
}

//=== attachments are stored with their base
//--- tx 0x01
import Cards from 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        let album = account.storage.borrow<&Cards.Album>(from: /storage/album)!
        album.add(<-attach Cards.Sleeve() to <-album.take(9))
    }
}
//--- script
import Cards from 0x01
access(all) fun main() {
    let album = getAuthAccount<auth(Storage) &Account>(0x01).storage.borrow<&Cards.Album>(from: /storage/album)!
    let sleeve = album.cards[9]![Cards.Sleeve]!
    log(sleeve.colour) //> "red"
    log(sleeve.id()) //> 9
}

//=== a long chain of resources is stored
//--- tx 0x02
import Cards from 0x01
transaction {
    prepare(account: auth(Storage) &Account) { account.storage.save(<-Cards.chain(5000)!, to: /storage/chain) }
}
//--- tx 0x02
import Cards from 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        var link = account.storage.borrow<&Cards.Link>(from: /storage/chain)
        var length = 0
        while link != nil {
            link = link!.next
            length = length + 1
        }
        log(length) //> 5000
    }
}

//=== a longer one is refused
//--- tx 0x02
//@ abort storage-limit
import Cards from 0x01
transaction {
    prepare(account: auth(Storage) &Account) { account.storage.save(<-Cards.chain(30000)!, to: /storage/chain) }
}

//=== a removed contract locks its own values, and no others
//--- tx 0x01
import Cards from 0x01
transaction {
    prepare(account: auth(Storage, Contracts) &Account) {
        account.storage.save([Type<@Cards.Card>(), Type<Int>()], to: /storage/types)
        account.contracts.remove(name: "Cards")
    }
}
//--- tx 0x01
transaction {
    prepare(account: auth(Storage) &Account) {
        log(account.storage.copy<[Type]>(from: /storage/types)![0].identifier) //> "A.0000000000000001.Cards.Card"
        account.storage.borrow<&AnyResource>(from: /storage/album) //~ abort missing-type Cards.Album
    }
}
