# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Small OLED panels with a Solomon SSD13xx or Sino Wealth SH110x controller

maintainers:
  - Tinyoled maintainers <maintainers@users.noreply.tinyoled.example>

description: |
  A panel is a child of an I2C or SPI controller, or a platform node whose
  8080 or 6800 bus is made of GPIO lines.

  A node may have been written for ssd130x (a mainline node), fbtft or Zephyr.
  Documentation/reference/device-tree.md says how each is recognised and read. The
  properties whose description starts with "Wiring" make a mainline node.

properties:
  compatible:
    oneOf:
      - description: A chip, on its usual glass unless the node gives a size
        enum:
          - sinowealth,sh1106
          - sinowealth,sh1107
          - sinowealth,sh1122
          - chipwealth,ch1115
          - chipwealth,ch1116
          - solomon,ssd1305
          - solomon,ssd1306
          - solomon,ssd1307
          - solomon,ssd1309
          - solomon,ssd1312
          - solomon,ssd1315
          - solomon,ssd1316
          - solomon,ssd1320
          - solomon,ssd1322
          - solomon,ssd1325
          - solomon,ssd1327
          - solomon,ssd1331
          - solomon,ssd1351
          - solomon,ssd1362
          - solomon,ssd1363
      - description: A chip and its glass, whose wiring stays unless a property names it
        enum:
          - sinowealth,sh1106-128x64
          - sinowealth,sh1106-128x32
          - sinowealth,sh1106-72x40
          - sinowealth,sh1106-64x32
          - sinowealth,sh1107-128x128
          - sinowealth,sh1107-64x128
          - sinowealth,sh1107-80x128
          - sinowealth,sh1122-256x64
          - chipwealth,ch1115-128x64
          - chipwealth,ch1116-128x64
          - solomon,ssd1305-128x64
          - solomon,ssd1305-128x32
          - solomon,ssd1306-128x64
          - solomon,ssd1306-128x32
          - solomon,ssd1306-96x16
          - solomon,ssd1306-72x40
          - solomon,ssd1306-64x48
          - solomon,ssd1306-64x32
          - solomon,ssd1306-48x64
          - solomon,ssd1307-128x39
          - solomon,ssd1307-96x32
          - solomon,ssd1309-128x64
          - solomon,ssd1312-128x64
          - solomon,ssd1312-128x32
          - solomon,ssd1315-128x64
          - solomon,ssd1316-128x32
          - solomon,ssd1316-96x32
          - solomon,ssd1320-160x160
          - solomon,ssd1320-160x132
          - solomon,ssd1320-160x80
          - solomon,ssd1320-128x72
          - solomon,ssd1322-256x64
          - solomon,ssd1322-256x64-zjy
          - solomon,ssd1322-240x128
          - solomon,ssd1322-128x64
          - solomon,ssd1325-128x64
          - solomon,ssd1327-128x128
          - solomon,ssd1327-128x128-zjy
          - solomon,ssd1327-128x96
          - solomon,ssd1327-96x96
          - solomon,ssd1331-96x64
          - solomon,ssd1351-128x128
          - solomon,ssd1362-256x64
          - solomon,ssd1363-256x128
      - description:
          Other drivers' names. On mono glass, those with fb after the chip have
          the 1-bit framebuffer of ssd1307fb.
        enum:
          - solomon,ssd1305fb
          - solomon,ssd1306fb
          - solomon,ssd1307fb
          - solomon,ssd1309fb
          - solomon,ssd1305fb-i2c
          - solomon,ssd1306fb-i2c
          - solomon,ssd1307fb-i2c
          - solomon,ssd1309fb-i2c
          - solomon,ssd1305-i2c
          - solomon,ssd1306-i2c
          - solomon,ssd1307-i2c
          - solomon,ssd1309-i2c
          - solomon,ssd1327fb
          - sinowealth,sh1106-i2c
          - sinowealth,fb_sh1106
          - solomon,fb_ssd1305
          - solomon,fb_ssd1306
          - solomon,fb_ssd1325
          - solomon,fb_ssd1331
          - solomon,fb_ssd1351
      - description: One of the two SSD1320 of a 320x132 module, on 4-wire SPI
        const: surenoo,sog320132a

  reg:
    maxItems: 1

  label:
    description: Names the panel's directory in /dev/tinyoled.

  # Lines and supplies

  reset-gpios:
    description: RES#. Panels may share the line.
    maxItems: 1

  dc-gpios:
    description: D/C#. SPI is 4-wire with it and 3-wire without. Panels may share the line.
    maxItems: 1

  te-gpios:
    description: FR, the frame signal. Writes are timed to it.
    maxItems: 1

  db-gpios:
    description: D0 to D7 of a parallel bus.
    minItems: 8
    maxItems: 8

  wr-gpios:
    description: WR# of an 8080 bus, active low whatever its flag.
    maxItems: 1

  enable-gpios:
    description: E of a 6800 bus, active high whatever its flag.
    maxItems: 1

  cs-gpios:
    description: CS# of a parallel bus, active low whatever its flag.
    maxItems: 1

  rd-gpios:
    description: RD# of an 8080 bus, held high, or R/W# of a 6800 bus, held low.
    maxItems: 1

  led-gpios:
    description: Switches the module's power, as vcc-supply does.
    maxItems: 1

  reset-active-low:
    type: boolean
    description: reset-gpios is active low whatever its flag.

  vdd-supply:
    description: Feeds the logic.

  vcc-supply:
    description: Feeds the glass.

  vbat-supply:
    description: Feeds the charge pump, and is switched as vcc-supply is.

  pwms:
    description: The chip's clock or its booster's, run at half duty.
    maxItems: 1

  solomon,external-vcc:
    type: boolean
    description: The glass has a supply of its own, so the charge pump stays off.

  solomon,internal-iref:
    type: boolean
    description: The module has no IREF resistor, so the chip's reference is used.

  solomon,companion:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      In the left half (CS1) of a two-chip module, the right half. The left one
      holds every line and setting, and the right one only its chip select and
      clock rate.

  solomon,no-ack:
    type: boolean
    description: The module never acknowledges on I2C, since its SDA output is not wired.

  solomon,window-addressing:
    type: boolean
    description: The die is the one named, so windows and other short cuts may be used.

  solomon,extra-commands:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: Hexadecimal commands for the set-up, as in "B5 03/AD 30".

  solomon,lit-at-halt:
    type: boolean
    description: The picture stays when the machine halts or restarts.

  # Corrections, on top of any kind of node

  solomon,mirror-x:
    type: boolean
    description: Exchanges the picture's left and right.

  solomon,mirror-y:
    type: boolean
    description: Exchanges its top and bottom.

  solomon,swap-rows:
    type: boolean
    description: Takes the other order of rows, interleaved or not.

  solomon,move-x:
    $ref: /schemas/types.yaml#/definitions/int32
    description: Pixels to the right.
    minimum: -255
    maximum: 255

  solomon,move-y:
    $ref: /schemas/types.yaml#/definitions/int32
    description: Pixels down.
    minimum: -255
    maximum: 255

  solomon,chip:
    $ref: /schemas/types.yaml#/definitions/string
    description: The chip to drive it as, such as "sh1106". The die is then not asked.

  # The picture

  width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Pixels across, before rotation. The chip's RAM is the limit.
    minimum: 1
    maximum: 480

  height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Pixels down, before rotation. Solomon's chips need at least 16.
    minimum: 1
    maximum: 160

  sinowealth,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As width, which it overrides.
    minimum: 1
    maximum: 480

  sinowealth,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As height, which it overrides.
    minimum: 1
    maximum: 160

  width-mm:
    minimum: 1
    maximum: 1000

  height-mm:
    minimum: 1
    maximum: 1000

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Degrees counter-clockwise. The mode has the turned size.
    enum: [0, 90, 180, 270]
    default: 0

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255

  solomon,swap-nibbles:
    type: boolean
    description: On grey glass, exchanges the two pixels of each byte.

  solomon,swap-red-blue:
    type: boolean
    description: On colour glass, exchanges red and blue.

  solomon,dither:
    $ref: /schemas/types.yaml#/definitions/string
    description: How mono and grey glass show shades.
    enum: [threshold, ordered, blue-noise, legible]

  solomon,threshold:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The luminance from which a pixel of mono glass is lit.
    minimum: 1
    maximum: 255

  solomon,gamma:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: In tenths. More makes the middle shades darker.
    minimum: 10
    maximum: 30

  solomon,band:
    $ref: /schemas/types.yaml#/definitions/string
    description: The edge at which a two-colour module has its yellow quarter.
    enum: [none, top, bottom]

  solomon,no-console:
    type: boolean
    description: Keeps the kernel's console off this panel.

  solomon,dim-seconds:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Dims the glass after this long without a change; 0 for never.
    maximum: 86400
    default: 0

  solomon,blank-seconds:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Darkens the glass after this long without a change; 0 for never.
    maximum: 86400
    default: 0

  solomon,shift-seconds:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Moves the picture by a pixel this often; 0 for never.
    maximum: 86400
    default: 0

  solomon,max-message-clocks:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The longest I2C message, which is how long others wait for the bus.
    minimum: 29
    maximum: 36875
    default: 1300

  # Mainline nodes

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. As width, and overrides both other spellings.
    minimum: 1
    maximum: 480

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. As height, and overrides both other spellings.
    minimum: 1
    maximum: 160

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. The RAM page that takes the picture's top; wraps past the last.
    maximum: 255
    default: 0

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. The first RAM column under the glass, which must fit after it.
    maximum: 479

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. The display offset, less than the chip's count of COM lines.
    maximum: 159

  solomon,segment-no-remap:
    type: boolean
    description: Wiring. Mirrors the picture from left to right.

  solomon,com-invdir:
    type: boolean
    description: Wiring. Scans from the last COM line to the first.

  solomon,com-seq:
    type: boolean
    description: Wiring. Neighbouring rows are on neighbouring COM pins.

  solomon,no-com-seq:
    type: boolean
    description: What the Raspberry Pi overlays write for sequential=off.

  solomon,no-com-invdir:
    type: boolean
    description: What they write for inverted=off.

  solomon,com-lrremap:
    type: boolean
    description: Wiring. The two banks of COM pins are exchanged.

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. Clocks for which a row discharges.
    minimum: 1
    maximum: 15

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. Clocks for which a row charges.
    minimum: 1
    maximum: 15

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. Divides the oscillator; a power of two on the SSD1320. 0 is the default.
    maximum: 16

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Wiring. The oscillator's step; more is faster.
    maximum: 15

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description: Wiring. On the SSD1305, the drive pulses of bank 0 and colours A to C.
    minItems: 4
    maxItems: 4
    items:
      minimum: 31
      maximum: 63

  solomon,area-color-enable:
    type: boolean
    description: Wiring. Turns on the SSD1305's area colours.

  solomon,low-power:
    type: boolean
    description: Wiring. Turns on the SSD1305's low-power display.

  # fbtft nodes

  buswidth:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: 8, or 9 for 3-wire SPI.

  rotate:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      As rotation, which overrides it. A mainline node ignores it, as ssd130x
      does, except on the SSD1351.
    enum: [0, 90, 180, 270]

  backlight:
    description: 2 sets the chip's own output pin high, which starts some boards' boosters.

  bgr:
    description: Blue comes first. It does already on the SSD1351.

  init:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: Its tuning commands and its contrast are obeyed, and the rest reported.

  gamma:
    description: The contrast of mono glass, or the steps of colour glass's grey table.

  # Zephyr nodes

  data-cmd-gpios:
    description: As dc-gpios.
    maxItems: 1

  supply-gpios:
    description: As led-gpios.
    maxItems: 1

  multiplex-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The height less one.

  segment-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As solomon,col-offset.

  display-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: As solomon,com-offset.

  prechargep:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Both precharge phases, in one byte.

  ready-time-ms:
    description: The least wait after power and after reset.
    maximum: 1000

  segment-remap:
    type: boolean
    description: The opposite of solomon,segment-no-remap.

  com-sequential:
    type: boolean
    description: As solomon,com-seq.

  inversion-on:
    type: boolean
    description: The invert attribute starts as 1.

  use-internal-iref:
    type: boolean
    description: As solomon,internal-iref.

patternProperties:
  "^(sinowealth,)?((col|com|page)-offset|com-(invdir|lrremap|seq)|segment-no-remap)$":
    description: As with the solomon prefix, but the node does not become a mainline one.

  "^(bpp|debug|fps|regwidth|startbyte|txbuflen)$":
    description: Found in fbtft nodes, and ignored with a warning.

required:
  - compatible

dependencies:
  db-gpios: [ dc-gpios ]
  wr-gpios: [ db-gpios ]
  enable-gpios: [ db-gpios ]
  cs-gpios: [ db-gpios ]
  solomon,companion: [ dc-gpios ]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required:
        - db-gpios
    then:
      oneOf:
        - required:
            - wr-gpios
        - required:
            - enable-gpios
    else:
      required:
        - reg

  - if:
      properties:
        compatible:
          contains:
            const: surenoo,sog320132a
    then:
      dependencies:
        dc-gpios: [ "solomon,companion" ]
    else:
      properties:
        solomon,companion: false

unevaluatedProperties: false

examples:
  - |
    // A plain node and a mainline one, for the same 128x32 module
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "solomon,ssd1306";
            reg = <0x3c>;
            label = "status";
            height = <32>;
        };

        oled@3d {
            compatible = "solomon,ssd1306";
            reg = <0x3d>;
            solomon,height = <32>;
            solomon,com-seq;
            solomon,com-invdir;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "surenoo,sog320132a";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            solomon,companion = <&right>;
            solomon,blank-seconds = <600>;
        };

        right: oled@1 {
            compatible = "surenoo,sog320132a";
            reg = <1>;
            spi-max-frequency = <10000000>;
        };
    };
