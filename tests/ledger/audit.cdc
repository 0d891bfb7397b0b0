import Archive from 0x01

access(all) fun main(): [Int] {
    return Archive.audit()
}
