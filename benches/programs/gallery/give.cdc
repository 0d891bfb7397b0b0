import "Gallery"

/// Prints a new artwork, and gives one print to an account that has no collection yet.
transaction {
    prepare(artist: auth(BorrowValue) &Account, friend: auth(Storage, Capabilities) &Account) {
        let curator = artist.storage.borrow<&Gallery.Curator>(from: /storage/curator)!
        let own = artist.storage.borrow<auth(Gallery.Manage) &Gallery.Collection>(from: /storage/gallery)!
        let artwork = curator.register(title: "Harbour", details: {"medium": "ink"}, size: 50)
        curator.print(artwork, count: 5, into: own)

        Gallery.openCollection(friend)
        let theirs = friend.capabilities.borrow<&{Gallery.Display}>(/public/gallery)!
        theirs.deposit(<-own.withdraw(own.ids()[0]))
    }
}
