/**
 * Each colour map, as the indices where it bends and its colours there; it is linear in between. They
 * are fitted to what `png_get_colormap` gives in slsh, to within one level of each channel. The palettes
 * are those of the Generic Mapping Tools, but for coolwarm (Kenneth Moreland), cubicl, cubicyf and edge
 * (Matteo Niccoli), and ds9b and ds9sls (SAOImage DS9).
 */
export const COLOR_STOPS: Record<string, string> = {
  cool: '0:00ffff 255:ff00ff',
  coolwarm: `0:3b4cc0 20:526edd 42:6f91f3 63:8caefe 84:a8c6fe 106:c5d6f3 128:dddddd 150:f0cebc
    169:f7ba9f 191:f59b7c 212:e9785d 233:d44e41 247:c12b30 253:b91629 256:b40426`,
  copper: '0:000000 203:ff9f66 255:ffc880',
  cubicl: `0:780085 4:7b0091 13:8206aa 20:8314bd 31:8037d9 41:7850f0 49:705ffc 57:686efe
    65:617ef6 80:5297e2 98:3ab1c1 106:38bbb0 125:48cd86 146:54df53 151:59e24b
    158:66e747 170:85eb50 189:b2ed57 203:cbed5a 214:d7e45b 229:e9cf5d 242:f6b65e
    255:f9965b`,
  cubicyf: `0:830cab 16:852bcc 33:7d48ea 51:6e62fd 67:6479fa 99:4aa0d7 119:38b6b9 128:3cbcac
    149:46cc88 187:5ce34a 203:73e94d 224:9fec54 255:ccec5a`,
  drywet: '0:86612a 42:eec764 85:b4ee87 127:32eeeb 170:0c78ee 212:2601b7 255:083371',
  ds9b: `0:000000 1:000003 64:0000ff 65:0300fb 127:fb0003 128:ff0000 129:ff0300 192:ffff00
    212:ffff50 213:ffff55 254:fffffa 255:ffffff`,
  ds9sls: `0:000000 12:8500a2 24:5800b3 36:0000d3 48:003cff 60:009bff 72:00e8b4 83:00d668
    96:00d312 107:5de501 120:cbe600 132:ffd70c 144:f29e17 156:ff6500 168:fa0000
    180:b00000 192:ffffff 199:ffffff`,
  edge: `0:000000 42:0000fc 43:0003ff 85:00ffff 127:fcffff 128:fffffc 170:ffff00 212:ff0300
    213:fc0000 255:000000`,
  gebco: `0:00f0ff 35:00f0ff 36:23ffff 72:23ffff 73:5affff 108:5affff 109:8cffe6 145:8cffe6
    146:a5ffd7 181:a5ffd7 182:c3ffd7 218:c3ffd7 219:d2ffd7 236:d2ffd7 237:e6fff0
    247:e6fff0 248:ebffff 255:ebffff`,
  globe: `0:9900ff 18:9900ff 19:8811ff 24:8811ff 25:7722ff 30:7722ff 31:6633ff 37:6633ff
    38:5544ff 43:5544ff 44:4455ff 50:4455ff 51:3366ff 56:3366ff 57:2277ff 62:2277ff
    63:1188ff 69:1188ff 70:0099ff 75:0099ff 76:1ba4ff 82:1ba4ff 83:36afff 88:36afff
    89:51baff 94:51baff 95:6cc5ff 101:6cc5ff 102:86d0ff 107:86d0ff 108:a1dbff
    113:a1dbff 114:bce6ff 120:bce6ff 121:d7f1ff 124:d7f1ff 125:f1fcff 126:f1fcff
    127:336600 129:33cc66 130:bbe492 131:cce29b 134:ffdcb9 146:e6b858 147:e4b551
    152:daa82e 153:d9a627 154:d0a425 159:a89a1f 160:a7981e 165:a49119 167:a38e18
    171:a28714 172:a28613 177:9f7c0e 184:9c7207 185:9c7107 186:9b6f05 190:996701
    191:996600 192:9a640c 197:a05a4c 198:a25959 199:a45d5d 204:b27676 205:b27a7a
    209:b68e8e 211:b89797 216:c0abab 218:c3b4b4 223:cccccc 228:e0e0e0 229:e5e5e5
    230:e6e6e6 241:fcfcfc 242:ffffff 255:ffffff`,
  gray: '0:000000 255:ffffff',
  haxby: `0:0a0079 6:0a0079 7:280096 14:280096 15:1405af 22:1405af 23:000ac8 30:000ac8
    31:0019d4 38:0019d4 39:0028e0 46:0028e0 47:1a66f0 54:1a66f0 55:0d81f8 62:0d81f8
    63:19afff 70:19afff 71:32beff 78:32beff 79:44caff 86:44caff 87:61e1f0 94:61e1f0
    95:6aebe1 102:6aebe1 103:7cebc8 110:7cebc8 111:8aecae 118:8aecae 119:acf5a8
    126:acf5a8 127:cdffa2 134:cdffa2 135:dff58d 142:dff58d 143:f0ec79 150:f0ec79
    151:f7d768 158:f7d768 159:ffbd57 166:ffbd57 167:ffa045 174:ffa045 175:f4754b
    182:f4754b 183:ee504e 190:ee504e 191:ff5a5a 198:ff5a5a 199:ff7c7c 206:ff7c7c
    207:ff9e9e 214:ff9e9e 215:f5b3ae 222:f5b3ae 223:ffc4c4 230:ffc4c4 231:ffd7d7
    238:ffd7d7 239:ffebeb 246:ffebeb 247:ffffff 255:ffffff`,
  hot: '0:000000 95:ff0000 191:ffff00 255:ffffff',
  jet: '0:00007f 31:0000ff 94:00fbff 95:ffffff 158:ffff81 159:ffff00 223:ff0000 255:7f0000',
  no_green: `0:2060ff 14:2060ff 15:209fff 30:209fff 31:20bfff 46:20bfff 47:00cfff 62:00cfff
    63:2affff 78:2affff 79:55ffff 94:55ffff 95:7fffff 110:7fffff 111:aaffff 126:aaffff
    127:ffff54 142:ffff54 143:fff000 158:fff000 159:ffbf00 174:ffbf00 175:ffa800
    190:ffa800 191:ff8a00 206:ff8a00 207:ff7000 222:ff7000 223:ff4d00 238:ff4d00
    239:ff0000 255:ff0000`,
  ocean: '0:000000 63:000a32 127:0096c8 191:acf5a8 255:faffff',
  polar: '0:0000ff 126:fcfcff 127:ffffff 254:ff0101 255:ff0000',
  rainbow: `0:ff00ff 51:0000ff 52:0003ff 102:00fdff 103:00fffc 153:00ff02 154:01ff00
    203:f6ff00 205:fffe00 255:ff0400`,
  red2green: '0:ff0000 126:fffcfc 127:ffffff 254:01ff01 255:00ff00',
  relief: `0:000000 31:000a32 63:0096c8 95:acf5a8 126:f7fefc 127:467832 135:786432 175:fae664
    222:fcf2af 255:ffffff`,
  sealand: `0:8c66ff 14:6666ff 71:66ffff 128:66ff66 170:d7ff66 171:ffffa6 213:ffa7a6
    214:ffbea6 215:ffe3a7 216:f9ffa8 218:b4ffaa 219:abffc4 220:acffe6 221:adf7ff
    223:afb6ff 224:c8afff 225:e9b0ff 226:ffb1f6 227:ffb2d7 228:ffb3c7 235:ffb9d4
    255:ffcbf2`,
  seis: `0:aa0000 28:ff0000 113:ffff00 141:ffff00 170:5aff1e 198:00f06e 227:0050ff
    255:0000cd`,
  split: '0:8080ff 1:7d7dfc 61:040484 63:000080 127:000000 191:800000 192:810202 255:ff8080',
  topo: `0:c977d9 9:a177d9 10:ad8ae6 18:8b8ae6 19:8a8ce6 36:8ac7e6 44:90f0ef 46:91f3e9
    54:86f3c1 63:85f393 66:87f385 70:9bf385 88:f3f285 101:f2b285 104:eead87 118:da9b8d
    119:d9a3a3 128:cc9999 129:72adb3 130:6fb3ae 132:6ab397 135:63b36d 136:65b765
    139:91cc70 146:b4cc70 152:dcdb87 155:e5d993 160:e9d99f 177:f5e0c3 192:fff1e6
    193:fff8f3 194:fff8f3 255:ffffff`,
  wysiwyg: `0:400040 11:400040 12:4000c0 24:4000c0 25:0040ff 37:0040ff 38:0080ff 50:0080ff
    51:00a0ff 62:00a0ff 63:40c0ff 75:40c0ff 76:40e0ff 88:40e0ff 89:40ffff 101:40ffff
    102:40ffc0 113:40ffc0 114:40ff40 126:40ff40 127:80ff40 139:80ff40 140:c0ff40
    152:c0ff40 153:ffff40 165:ffff40 166:ffe040 177:ffe040 178:ffa040 190:ffa040
    191:ff6040 203:ff6040 204:ff2040 216:ff2040 217:ff60c0 228:ff60c0 229:ffa0ff
    241:ffa0ff 242:ffe0ff 243:ffe0fc 244:ffe0fa 253:ffe0e5 255:ffe0e1`,
};
