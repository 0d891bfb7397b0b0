import Archive from 0x01

transaction {
    execute {
        Archive.change()
    }
}
