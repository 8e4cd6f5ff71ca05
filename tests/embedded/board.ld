/* Code at 0 and 16 KiB of memory at 0x20000000, which each of the emulated boards has. */
SECTIONS {
  .text 0 : { LONG(0x20004000) LONG(reset | 1) *(.text*) *(.rodata*) }
  .bss 0x20000000 (NOLOAD) : { *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
ENTRY(reset)
