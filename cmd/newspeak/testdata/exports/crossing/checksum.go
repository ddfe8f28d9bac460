package crossing

import "hash/crc32"

func checksum(data []byte) uint64 { return uint64(crc32.ChecksumIEEE(data)) }
