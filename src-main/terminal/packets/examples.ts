export interface FrameExample {
  name: string;
  text: string;
}

/** What `virtual:sensor` sends. */
export const SENSOR_EXAMPLE: FrameExample = {
  name: 'Three readings and a sum',
  text: `wirebench frame 1
# Try: EA 00 01 00 02 00 03 00 06 AE
order big       # high byte first
start EA
u16 a
u16 b
u16 c
check sum16     # of the six bytes
end AE
`,
};

export const FRAME_EXAMPLES: FrameExample[] = [
  SENSOR_EXAMPLE,
  {
    name: 'A packed C struct',
    text: `wirebench frame 1
# Try: 11 02 01 01 01 03 BB BD
order little
u8 kind
u8 channel
u32 count
u16 level
`,
  },
  {
    name: 'A length field and a CRC',
    text: `wirebench frame 1
# Try: AA 55 04 66 08 68 69 A5 64
order little
start AA 55
length u8 counts data max 64
i16 temperature scale 0.01 unit °C
text[] note     # as long as is left
check crc-16/modbus from length
`,
  },
];
