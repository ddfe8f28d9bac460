package scalar

// Multiply-and-accumulate on vectors of a byte ring of characteristic 2. A product by c is linear over
// GF(2), so it is the sum of the products of the two halves of a byte, and VPSHUFB looks up 32 halves at once.

func declareAddMultiple(s *source) {
	const doc = `// $pAddMultiple adds c*source[j+k] to target[i+k] for as many of the first n as it can do at once, and returns how many.`
	const signature = "(c $T, target []$T, i int, source []$T, j, n int) int"
	s.declareIn(otherFile, "$pAddMultiple", "%s\nfunc $pAddMultiple%s { return 0 }", doc, signature)
	s.declareIn(amd64File, "$pAddMultiple", `%s
		func $pAddMultiple%s {
			if n < 32 || !$pHasAVX2 {
				return 0
			}
			row := $pRow(c)
			var halves [32]$T
			for k := range 16 {
				halves[k], halves[16+k] = row[k], row[k<<4]
			}
			return $pAddBlocks(&halves, &target[i:][:n][0], &source[j:][:n][0], n&^31)
		}`, doc, signature)
	declareAVX2Test(s)

	var a listing
	a.op("MOVQ", "halves+0(FP)", "AX")
	a.op("MOVQ", "target+8(FP)", "DI")
	a.op("MOVQ", "source+16(FP)", "SI")
	a.op("MOVQ", "n+24(FP)", "CX")
	a.op("MOVQ", "$0", "done+32(FP)")
	a.note("If the target starts just after the source, a block would miss what is stored within it.")
	a.op("LEAQ", "-1(DI)", "DX")
	a.op("SUBQ", "SI", "DX")
	a.op("CMPQ", "DX", "$31")
	a.op("JCS", "end")
	a = append(a, "")
	a.op("VBROADCASTI128", "(AX)", "Y0")
	a.op("VBROADCASTI128", "16(AX)", "Y1")
	a.op("MOVL", "$15", "AX")
	a.op("VMOVD", "AX", "X2")
	a.op("VPBROADCASTB", "X2", "Y2")
	a.op("MOVQ", "CX", "done+32(FP)")
	a = append(a, "")
	a.op("PCALIGN", "$32")
	a = append(a, "block:")
	a.op("VMOVDQU", "(SI)", "Y3")
	a.op("VPSRLQ", "$4", "Y3", "Y4")
	a.op("VPAND", "Y2", "Y3", "Y3")
	a.op("VPAND", "Y2", "Y4", "Y4")
	a.op("VPSHUFB", "Y3", "Y0", "Y3")
	a.op("VPSHUFB", "Y4", "Y1", "Y4")
	a.op("VPXOR", "(DI)", "Y3", "Y3")
	a.op("VPXOR", "Y4", "Y3", "Y3")
	a.op("VMOVDQU", "Y3", "(DI)")
	a.op("ADDQ", "$32", "SI")
	a.op("ADDQ", "$32", "DI")
	a.op("SUBQ", "$32", "CX")
	a.op("JNE", "block")
	a.op("VZEROUPPER")
	a = append(a, "", "end:")
	a.op("RET")
	s.declareText("$pAddBlocks", "(halves *[32]$T, target, source *$T, n int) (done int)", 40, a)
}

func declareAVX2Test(s *source) {
	s.declareIn(amd64File, "$pHasAVX2", `// $pHasAVX2 tells whether the processor has AVX2, and the system saves its registers.
		var $pHasAVX2 = $pProbeAVX2()`)
	var a listing
	a.op("MOVB", "$0", "ok+0(FP)")
	a.op("XORL", "AX", "AX")
	a.op("CPUID")
	a.op("CMPL", "AX", "$7")
	a.op("JLT", "done")
	a.note("In leaf 1, bit 27 of CX is OSXSAVE and bit 28 is AVX.")
	a.op("MOVL", "$1", "AX")
	a.op("CPUID")
	a.op("NOTL", "CX")
	a.op("TESTL", "$(1<<27 | 1<<28)", "CX")
	a.op("JNE", "done")
	a.note("Bits 1 and 2 of XCR0 say that both halves of each register are saved.")
	a.op("XORL", "CX", "CX")
	a.op("XGETBV")
	a.op("NOTL", "AX")
	a.op("TESTL", "$6", "AX")
	a.op("JNE", "done")
	a.note("In leaf 7, bit 5 of BX is AVX2.")
	a.op("MOVL", "$7", "AX")
	a.op("XORL", "CX", "CX")
	a.op("CPUID")
	a.op("TESTL", "$(1<<5)", "BX")
	a.op("SETNE", "ok+0(FP)")
	a = append(a, "", "done:")
	a.op("RET")
	s.declareText("$pProbeAVX2", "() (ok bool)", 1, a)
}
