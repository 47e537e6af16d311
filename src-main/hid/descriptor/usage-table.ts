// Numbers, names and kinds from the HID Usage Tables 1.7 of the USB Implementers Forum.
// A page, then its usages as hex ID, kinds and name. "*" stands for every ID from 1, each named with its number.
export const USAGE_TABLE = `page 1 Generic Desktop
1 CP Pointer
2 CA Mouse
4 CA Joystick
5 CA Gamepad
6 CA Keyboard
7 CA Keypad
8 CA Multi-axis Controller
9 CA Tablet PC System Controls
A CA Water Cooling Device
B CA Computer Chassis Device
C CA Wireless Radio Controls
D CA Portable Device Control
E CA System Multi-Axis Controller
F CA Spatial Controller
10 CA Assistive Control
11 CA Device Dock
12 CA Dockable Device
13 CA Call State Management Control
30 DV X
31 DV Y
32 DV Z
33 DV Rx
34 DV Ry
35 DV Rz
36 DV Slider
37 DV Dial
38 DV Wheel
39 DV Hat Switch
3A CL Counted Buffer
3B DV Byte Count
3C OSC,DF Motion Wakeup
3D OOC Start
3E OOC Select
40 DV Vx
41 DV Vy
42 DV Vz
43 DV Vbrx
44 DV Vbry
45 DV Vbrz
46 DV Vno
47 DV,DF Feature Notification
48 DV Resolution Multiplier
49 DV Qx
4A DV Qy
4B DV Qz
4C DV Qw
80 CA System Control
81 OSC System Power Down
82 OSC System Sleep
83 OSC System Wake Up
84 OSC System Context Menu
85 OSC System Main Menu
86 OSC System App Menu
87 OSC System Menu Help
88 OSC System Menu Exit
89 OSC System Menu Select
8A RTC System Menu Right
8B RTC System Menu Left
8C RTC System Menu Up
8D RTC System Menu Down
8E OSC System Cold Restart
8F OSC System Warm Restart
90 OOC D-pad Up
91 OOC D-pad Down
92 OOC D-pad Right
93 OOC D-pad Left
94 MC,DV Index Trigger
95 MC,DV Palm Trigger
96 CP Thumbstick
97 MC System Function Shift
98 OOC System Function Shift Lock
99 DV System Function Shift Lock Indicator
9A OSC System Dismiss Notification
9B OOC System Do Not Disturb
A0 OSC System Dock
A1 OSC System Undock
A2 OSC System Setup
A3 OSC System Break
A4 OSC System Debugger Break
A5 OSC Application Break
A6 OSC Application Debugger Break
A7 OSC System Speaker Mute
A8 OSC System Hibernate
A9 OOC System Microphone Mute
AA OOC System Accessibility Binding
B0 OSC System Display Invert
B1 OSC System Display Internal
B2 OSC System Display External
B3 OSC System Display Both
B4 OSC System Display Dual
B5 OSC System Display Toggle Int/Ext Mode
B6 OSC System Display Swap Primary/Secondary
B7 OSC System Display Toggle LCD Autoscale
C0 CL Sensor Zone
C1 DV RPM
C2 DV Coolant Level
C3 SV Coolant Critical Level
C4 US Coolant Pump
C5 CL Chassis Enclosure
C6 OOC Wireless Radio Button
C7 OOC Wireless Radio LED
C8 OOC Wireless Radio Slider Switch
C9 OOC System Display Rotation Lock Button
CA OOC System Display Rotation Lock Slider Switch
CB DF Control Enable
D0 DV Dockable Device Unique ID
D1 DV Dockable Device Vendor ID
D2 DV Dockable Device Primary Usage Page
D3 DV Dockable Device Primary Usage ID
D4 DF Dockable Device Docking State
D5 CL Dockable Device Display Occlusion
D6 DV Dockable Device Object Type
E0 OOC Call Active LED
E1 OSC Call Mute Toggle
E2 OOC Call Mute LED
page 2 Simulation Controls
1 CA Flight Simulation Device
2 CA Automobile Simulation Device
3 CA Tank Simulation Device
4 CA Spaceship Simulation Device
5 CA Submarine Simulation Device
6 CA Sailing Simulation Device
7 CA Motorcycle Simulation Device
8 CA Sports Simulation Device
9 CA Airplane Simulation Device
A CA Helicopter Simulation Device
B CA Magic Carpet Simulation Device
C CA Bicycle Simulation Device
20 CA Flight Control Stick
21 CA Flight Stick
22 CP Cyclic Control
23 CP Cyclic Trim
24 CA Flight Yoke
25 CP Track Control
B0 DV Aileron
B1 DV Aileron Trim
B2 DV Anti-Torque Control
B3 OOC Autopilot Enable
B4 OSC Chaff Release
B5 DV Collective Control
B6 DV Dive Brake
B7 OOC Electronic Countermeasures
B8 DV Elevator
B9 DV Elevator Trim
BA DV Rudder
BB DV Throttle
BC OOC Flight Communications
BD OSC Flare Release
BE OOC Landing Gear
BF DV Toe Brake
C0 MC Trigger
C1 OOC Weapons Arm
C2 OSC Weapons Select
C3 DV Wing Flaps
C4 DV Accelerator
C5 DV Brake
C6 DV Clutch
C7 DV Shifter
C8 DV Steering
C9 DV Turret Direction
CA DV Barrel Elevation
CB DV Dive Plane
CC DV Ballast
CD DV Bicycle Crank
CE DV Handle Bars
CF DV Front Brake
D0 DV Rear Brake
page 3 VR Controls
1 CA Belt
2 CA Body Suit
3 CP Flexor
4 CA Glove
5 CP Head Tracker
6 CA Head Mounted Display
7 CA Hand Tracker
8 CA Oculometer
9 CA Vest
A CA Animatronic Device
20 OOC Stereo Enable
21 OOC Display Enable
page 4 Sport Controls
1 CA Baseball Bat
2 CA Golf Club
3 CA Rowing Machine
4 CA Treadmill
30 DV Oar
31 DV Slope
32 DV Rate
33 DV Stick Speed
34 DV Stick Face Angle
35 DV Stick Heel/Toe
36 DV Stick Follow Through
37 DV Stick Tempo
38 NAry Stick Type
39 DV Stick Height
50 Sel Putter
51 Sel 1 Iron
52 Sel 2 Iron
53 Sel 3 Iron
54 Sel 4 Iron
55 Sel 5 Iron
56 Sel 6 Iron
57 Sel 7 Iron
58 Sel 8 Iron
59 Sel 9 Iron
5A Sel 10 Iron
5B Sel 11 Iron
5C Sel Sand Wedge
5D Sel Loft Wedge
5E Sel Power Wedge
5F Sel 1 Wood
60 Sel 3 Wood
61 Sel 5 Wood
62 Sel 7 Wood
63 Sel 9 Wood
page 5 Game Controls
1 CA 3D Game Controller
2 CA Pinball Device
3 CA Gun Device
20 CP Point of View
21 DV Turn Right/Left
22 DV Pitch Forward/Backward
23 DV Roll Right/Left
24 DV Move Right/Left
25 DV Move Forward/Backward
26 DV Move Up/Down
27 DV Lean Right/Left
28 DV Lean Forward/Backward
29 DV Height of POV
2A MC Flipper
2B MC Secondary Flipper
2C MC Bump
2D OSC New Game
2E OSC Shoot Ball
2F OSC Player
30 OOC Gun Bolt
31 OOC Gun Clip
32 NAry Gun Selector
33 Sel Gun Single Shot
34 Sel Gun Burst
35 Sel Gun Automatic
36 OOC Gun Safety
37 CL Gamepad Fire/Jump
39 CL Gamepad Trigger
3A SF Form-fitting Gamepad
page 6 Generic Device Controls
1 CA Background/Nonuser Controls
20 DV Battery Strength
21 DV Wireless Channel
22 DV Wireless ID
23 OSC Discover Wireless Control
24 OSC Security Code Character Entered
25 OSC Security Code Character Erased
26 OSC Security Code Cleared
27 DV Sequence ID
28 DF Sequence ID Reset
29 DV RF Signal Strength
2A CL Software Version
2B CL Protocol Version
2C CL Hardware Version
2D SV Major
2E SV Minor
2F SV Revision
30 NAry Handedness
31 Sel Either Hand
32 Sel Left Hand
33 Sel Right Hand
34 Sel Both Hands
40 CP Grip Pose Offset
41 CP Pointer Pose Offset
page 7 Keyboard/Keypad
1 Sel ErrorRollOver
2 Sel POSTFail
3 Sel ErrorUndefined
4 Sel Keyboard A
5 Sel Keyboard B
6 Sel Keyboard C
7 Sel Keyboard D
8 Sel Keyboard E
9 Sel Keyboard F
A Sel Keyboard G
B Sel Keyboard H
C Sel Keyboard I
D Sel Keyboard J
E Sel Keyboard K
F Sel Keyboard L
10 Sel Keyboard M
11 Sel Keyboard N
12 Sel Keyboard O
13 Sel Keyboard P
14 Sel Keyboard Q
15 Sel Keyboard R
16 Sel Keyboard S
17 Sel Keyboard T
18 Sel Keyboard U
19 Sel Keyboard V
1A Sel Keyboard W
1B Sel Keyboard X
1C Sel Keyboard Y
1D Sel Keyboard Z
1E Sel Keyboard 1 and Bang
1F Sel Keyboard 2 and At
20 Sel Keyboard 3 and Hash
21 Sel Keyboard 4 and Dollar
22 Sel Keyboard 5 and Percent
23 Sel Keyboard 6 and Caret
24 Sel Keyboard 7 and Ampersand
25 Sel Keyboard 8 and Star
26 Sel Keyboard 9 and Left Bracket
27 Sel Keyboard 0 and Right Bracket
28 Sel Keyboard Return Enter
29 Sel Keyboard Escape
2A Sel Keyboard Delete
2B Sel Keyboard Tab
2C Sel Keyboard Spacebar
2D Sel Keyboard Dash and Underscore
2E Sel Keyboard Equals and Plus
2F Sel Keyboard Left Brace
30 Sel Keyboard Right Brace
31 Sel Keyboard Backslash and Pipe
32 Sel Keyboard Non-US Hash and Tilde
33 Sel Keyboard SemiColon and Colon
34 Sel Keyboard Left Apos and Double
35 Sel Keyboard Grave Accent and Tilde
36 Sel Keyboard Comma and LessThan
37 Sel Keyboard Period and GreaterThan
38 Sel Keyboard ForwardSlash and QuestionMark
39 Sel Keyboard Caps Lock
3A Sel Keyboard F1
3B Sel Keyboard F2
3C Sel Keyboard F3
3D Sel Keyboard F4
3E Sel Keyboard F5
3F Sel Keyboard F6
40 Sel Keyboard F7
41 Sel Keyboard F8
42 Sel Keyboard F9
43 Sel Keyboard F10
44 Sel Keyboard F11
45 Sel Keyboard F12
46 Sel Keyboard PrintScreen
47 Sel Keyboard Scroll Lock
48 Sel Keyboard Pause
49 Sel Keyboard Insert
4A Sel Keyboard Home
4B Sel Keyboard PageUp
4C Sel Keyboard Delete Forward
4D Sel Keyboard End
4E Sel Keyboard PageDown
4F Sel Keyboard RightArrow
50 Sel Keyboard LeftArrow
51 Sel Keyboard DownArrow
52 Sel Keyboard UpArrow
53 Sel Keypad Num Lock and Clear
54 Sel Keypad ForwardSlash
55 Sel Keypad Star
56 Sel Keypad Dash
57 Sel Keypad Plus
58 Sel Keypad ENTER
59 Sel Keypad 1 and End
5A Sel Keypad 2 and Down Arrow
5B Sel Keypad 3 and PageDn
5C Sel Keypad 4 and Left Arrow
5D Sel Keypad 5
5E Sel Keypad 6 and Right Arrow
5F Sel Keypad 7 and Home
60 Sel Keypad 8 and Up Arrow
61 Sel Keypad 9 and PageUp
62 Sel Keypad 0 and Insert
63 Sel Keypad Period and Delete
64 Sel Keyboard Non-US Backslash and Pipe
65 Sel Keyboard Application
66 Sel Keyboard Power
67 Sel Keypad Equals
68 Sel Keyboard F13
69 Sel Keyboard F14
6A Sel Keyboard F15
6B Sel Keyboard F16
6C Sel Keyboard F17
6D Sel Keyboard F18
6E Sel Keyboard F19
6F Sel Keyboard F20
70 Sel Keyboard F21
71 Sel Keyboard F22
72 Sel Keyboard F23
73 Sel Keyboard F24
74 Sel Keyboard Execute
75 Sel Keyboard Help
76 Sel Keyboard Menu
77 Sel Keyboard Select
78 Sel Keyboard Stop
79 Sel Keyboard Again
7A Sel Keyboard Undo
7B Sel Keyboard Cut
7C Sel Keyboard Copy
7D Sel Keyboard Paste
7E Sel Keyboard Find
7F Sel Keyboard Mute
80 Sel Keyboard Volume Up
81 Sel Keyboard Volume Down
82 Sel Keyboard Locking Caps Lock
83 Sel Keyboard Locking Num Lock
84 Sel Keyboard Locking Scroll Lock
85 Sel Keypad Comma
86 Sel Keypad Equal Sign
87 Sel Keyboard International1
88 Sel Keyboard International2
89 Sel Keyboard International3
8A Sel Keyboard International4
8B Sel Keyboard International5
8C Sel Keyboard International6
8D Sel Keyboard International7
8E Sel Keyboard International8
8F Sel Keyboard International9
90 Sel Keyboard LANG1
91 Sel Keyboard LANG2
92 Sel Keyboard LANG3
93 Sel Keyboard LANG4
94 Sel Keyboard LANG5
95 Sel Keyboard LANG6
96 Sel Keyboard LANG7
97 Sel Keyboard LANG8
98 Sel Keyboard LANG9
99 Sel Keyboard Alternate Erase
9A Sel Keyboard SysReq Attention
9B Sel Keyboard Cancel
9C Sel Keyboard Clear
9D Sel Keyboard Prior
9E Sel Keyboard Return
9F Sel Keyboard Separator
A0 Sel Keyboard Out
A1 Sel Keyboard Oper
A2 Sel Keyboard Clear Again
A3 Sel Keyboard CrSel Props
A4 Sel Keyboard ExSel
B0 Sel Keypad Double 0
B1 Sel Keypad Triple 0
B2 Sel Thousands Separator
B3 Sel Decimal Separator
B4 Sel Currency Unit
B5 Sel Currency Sub-unit
B6 Sel Keypad Left Bracket
B7 Sel Keypad Right Bracket
B8 Sel Keypad Left Brace
B9 Sel Keypad Right Brace
BA Sel Keypad Tab
BB Sel Keypad Backspace
BC Sel Keypad A
BD Sel Keypad B
BE Sel Keypad C
BF Sel Keypad D
C0 Sel Keypad E
C1 Sel Keypad F
C2 Sel Keypad XOR
C3 Sel Keypad Caret
C4 Sel Keypad Percentage
C5 Sel Keypad Less
C6 Sel Keypad Greater
C7 Sel Keypad Ampersand
C8 Sel Keypad Double Ampersand
C9 Sel Keypad Bar
CA Sel Keypad Double Bar
CB Sel Keypad Colon
CC Sel Keypad Hash
CD Sel Keypad Space
CE Sel Keypad At
CF Sel Keypad Bang
D0 Sel Keypad Memory Store
D1 Sel Keypad Memory Recall
D2 Sel Keypad Memory Clear
D3 Sel Keypad Memory Add
D4 Sel Keypad Memory Subtract
D5 Sel Keypad Memory Multiply
D6 Sel Keypad Memory Divide
D7 Sel Keypad Plus Minus
D8 Sel Keypad Clear
D9 Sel Keypad Clear Entry
DA Sel Keypad Binary
DB Sel Keypad Octal
DC Sel Keypad Decimal
DD Sel Keypad Hexadecimal
E0 DV Keyboard LeftControl
E1 DV Keyboard LeftShift
E2 DV Keyboard LeftAlt
E3 DV Keyboard Left GUI
E4 DV Keyboard RightControl
E5 DV Keyboard RightShift
E6 DV Keyboard RightAlt
E7 DV Keyboard Right GUI
page 8 LED
1 OOC Num Lock
2 OOC Caps Lock
3 OOC Scroll Lock
4 OOC Compose
5 OOC Kana
6 OOC Power
7 OOC Shift
8 OOC Do Not Disturb
9 OOC Mute
A OOC Tone Enable
B OOC High Cut Filter
C OOC Low Cut Filter
D OOC Equalizer Enable
E OOC Sound Field On
F OOC Surround On
10 OOC Repeat
11 OOC Stereo
12 OOC Sampling Rate Detect
13 OOC Spinning
14 OOC CAV
15 OOC CLV
16 OOC Recording Format Detect
17 OOC Off-Hook
18 OOC Ring
19 OOC Message Waiting
1A OOC Data Mode
1B OOC Battery Operation
1C OOC Battery OK
1D OOC Battery Low
1E OOC Speaker
1F OOC Headset
20 OOC Hold
21 OOC Microphone
22 OOC Coverage
23 OOC Night Mode
24 OOC Send Calls
25 OOC Call Pickup
26 OOC Conference
27 OOC Stand-by
28 OOC Camera On
29 OOC Camera Off
2A OOC On-Line
2B OOC Off-Line
2C OOC Busy
2D OOC Ready
2E OOC Paper-Out
2F OOC Paper-Jam
30 OOC Remote
31 OOC Forward
32 OOC Reverse
33 OOC Stop
34 OOC Rewind
35 OOC Fast Forward
36 OOC Play
37 OOC Pause
38 OOC Record
39 OOC Error
3A US Usage Selected Indicator
3B US Usage In Use Indicator
3C UM Usage Multi Mode Indicator
3D Sel Indicator On
3E Sel Indicator Flash
3F Sel Indicator Slow Blink
40 Sel Indicator Fast Blink
41 Sel Indicator Off
42 DV Flash On Time
43 DV Slow Blink On Time
44 DV Slow Blink Off Time
45 DV Fast Blink On Time
46 DV Fast Blink Off Time
47 UM Usage Indicator Color
48 Sel Indicator Red
49 Sel Indicator Green
4A Sel Indicator Amber
4B OOC Generic Indicator
4C OOC System Suspend
4D OOC External Power Connected
4E Sel Indicator Blue
4F Sel Indicator Orange
50 OOC Good Status
51 OOC Warning Status
52 CL RGB LED
53 DV Red LED Channel
54 DV Blue LED Channel
55 DV Green LED Channel
56 DV LED Intensity
57 OOC System Microphone Mute
60 NAry Player Indicator
61 Sel Player 1
62 Sel Player 2
63 Sel Player 3
64 Sel Player 4
65 Sel Player 5
66 Sel Player 6
67 Sel Player 7
68 Sel Player 8
page 9 Button
* Sel,OOC,MC,OSC Button
page A Ordinal
* UM Instance
page B Telephony Device
1 CA Phone
2 CA Answering Machine
3 CL Message Controls
4 CL Handset
5 CL,CA Headset
6 NAry Telephony Key Pad
7 NAry Programmable Button
20 OOC Hook Switch
21 MC Flash
22 OSC Feature
23 OOC Hold
24 OSC Redial
25 OSC Transfer
26 OSC Drop
27 OOC Park
28 OOC Forward Calls
29 MC Alternate Function
2A OSC,NAry Line
2B OOC Speaker Phone
2C OOC Conference
2D OOC Ring Enable
2E OSC Ring Select
2F OOC Phone Mute
30 MC Caller ID
31 OOC Send
50 OSC Speed Dial
51 OSC Store Number
52 OSC Recall Number
53 OOC Phone Directory
70 OOC Voice Mail
71 OOC Screen Calls
72 OOC Do Not Disturb
73 OSC Message
74 OOC Answer On/Off
90 MC Inside Dial Tone
91 MC Outside Dial Tone
92 MC Inside Ring Tone
93 MC Outside Ring Tone
94 MC Priority Ring Tone
95 MC Inside Ringback
96 MC Priority Ringback
97 MC Line Busy Tone
98 MC Reorder Tone
99 MC Call Waiting Tone
9A MC Confirmation Tone 1
9B MC Confirmation Tone 2
9C OOC Tones Off
9D MC Outside Ringback
9E OOC Ringer
B0 Sel Phone Key 0
B1 Sel Phone Key 1
B2 Sel Phone Key 2
B3 Sel Phone Key 3
B4 Sel Phone Key 4
B5 Sel Phone Key 5
B6 Sel Phone Key 6
B7 Sel Phone Key 7
B8 Sel Phone Key 8
B9 Sel Phone Key 9
BA Sel Phone Key Star
BB Sel Phone Key Pound
BC Sel Phone Key A
BD Sel Phone Key B
BE Sel Phone Key C
BF Sel Phone Key D
C0 Sel Phone Call History Key
C1 Sel Phone Caller ID Key
C2 Sel Phone Settings Key
F0 OOC Host Control
F1 OOC Host Available
F2 OOC Host Call Active
F3 OOC Activate Handset Audio
F4 NAry Ring Type
F5 OOC Re-dialable Phone Number
F8 Sel Stop Ring Tone
F9 Sel PSTN Ring Tone
FA Sel Host Ring Tone
FB Sel Alert Sound Error
FC Sel Alert Sound Confirm
FD Sel Alert Sound Notification
FE Sel Silent Ring
108 OOC Email Message Waiting
109 OOC Voicemail Message Waiting
10A OOC Host Hold
110 DV Incoming Call History Count
111 DV Outgoing Call History Count
112 CL Incoming Call History
113 CL Outgoing Call History
114 DV Phone Locale
140 DV Phone Time Second
141 DV Phone Time Minute
142 DV Phone Time Hour
143 DV Phone Date Day
144 DV Phone Date Month
145 DV Phone Date Year
146 DV Handset Nickname
147 DV Address Book ID
14A DV Call Duration
14B CA Dual Mode Phone
page C Consumer
1 CA Consumer Control
2 NAry Numeric Key Pad
3 NAry Programmable Buttons
4 CA Microphone
5 CA Headphone
6 CA Graphic Equalizer
7 CA Keyboard Backlight
20 OSC +10
21 OSC +100
22 OSC AM/PM
30 OOC Power
31 OSC Reset
32 OSC Sleep
33 OSC Sleep After
34 RTC Sleep Mode
35 OOC Illumination
36 NAry Function Buttons
40 OOC Menu
41 OSC Menu Pick
42 OSC Menu Up
43 OSC Menu Down
44 OSC Menu Left
45 OSC Menu Right
46 OSC Menu Escape
47 OSC Menu Value Increase
48 OSC Menu Value Decrease
60 OOC Data On Screen
61 OOC Closed Caption
62 OSC Closed Caption Select
63 OOC VCR/TV
64 OSC Broadcast Mode
65 OSC Snapshot
66 OSC Still
67 OSC Picture-in-Picture Toggle
68 OSC Picture-in-Picture Swap
69 MC Red Menu Button
6A MC Green Menu Button
6B MC Blue Menu Button
6C MC Yellow Menu Button
6D OSC Aspect
6E OSC 3D Mode Select
6F RTC Display Brightness Increment
70 RTC Display Brightness Decrement
71 LC Display Brightness
72 OOC Display Backlight Toggle
73 OSC Display Set Brightness to Minimum
74 OSC Display Set Brightness to Maximum
75 OOC Display Set Auto Brightness
76 OOC Camera Access Enabled
77 OOC Camera Access Disabled
78 OOC Camera Access Toggle
79 OSC Keyboard Brightness Increment
7A OSC Keyboard Brightness Decrement
7B LC Keyboard Backlight Set Level
7C OOC Keyboard Backlight OOC
7D OSC Keyboard Backlight Set Minimum
7E OSC Keyboard Backlight Set Maximum
7F OOC Keyboard Backlight Auto
80 NAry Selection
81 OSC Assign Selection
82 OSC Mode Step
83 OSC Recall Last
84 OSC Enter Channel
85 OSC Order Movie
86 LC Channel
87 NAry Media Selection
88 Sel Media Select Computer
89 Sel Media Select TV
8A Sel Media Select WWW
8B Sel Media Select DVD
8C Sel Media Select Telephone
8D Sel Media Select Program Guide
8E Sel Media Select Video Phone
8F Sel Media Select Games
90 Sel Media Select Messages
91 Sel Media Select CD
92 Sel Media Select VCR
93 Sel Media Select Tuner
94 OSC Quit
95 OOC Help
96 Sel Media Select Tape
97 Sel Media Select Cable
98 Sel Media Select Satellite
99 Sel Media Select Security
9A Sel Media Select Home
9B Sel Media Select Call
9C OSC Channel Increment
9D OSC Channel Decrement
9E Sel Media Select SAP
A0 OSC VCR Plus
A1 OSC Once
A2 OSC Daily
A3 OSC Weekly
A4 OSC Monthly
B0 OOC Play
B1 OOC Pause
B2 OOC Record
B3 OOC Fast Forward
B4 OOC Rewind
B5 OSC Scan Next Track
B6 OSC Scan Previous Track
B7 OSC Stop
B8 OSC Eject
B9 OOC Random Play
BA NAry Select Disc
BB MC Enter Disc
BC OSC Repeat
BD LC Tracking
BE OSC Track Normal
BF LC Slow Tracking
C0 RTC Frame Forward
C1 RTC Frame Back
C2 OSC Mark
C3 OSC Clear Mark
C4 OOC Repeat From Mark
C5 OSC Return To Mark
C6 OSC Search Mark Forward
C7 OSC Search Mark Backwards
C8 OSC Counter Reset
C9 OSC Show Counter
CA RTC Tracking Increment
CB RTC Tracking Decrement
CC OSC Stop/Eject
CD OSC Play/Pause
CE OSC Play/Skip
CF OSC Voice Command
D0 Sel Invoke Capture Interface
D1 Sel Start or Stop Game Recording
D2 Sel Historical Game Capture
D3 Sel Capture Game Screenshot
D4 Sel Show or Hide Recording Indicator
D5 Sel Start or Stop Microphone Capture
D6 Sel Start or Stop Camera Capture
D7 Sel Start or Stop Game Broadcast
D8 OOC Start or Stop Voice Dictation Session
D9 OOC Invoke/Dismiss Emoji Picker
E0 LC Volume
E1 LC Balance
E2 OOC Mute
E3 LC Bass
E4 LC Treble
E5 OOC Bass Boost
E6 OSC Surround Mode
E7 OOC Loudness
E8 OOC MPX
E9 RTC Volume Increment
EA RTC Volume Decrement
F0 OSC Speed Select
F1 NAry Playback Speed
F2 Sel Standard Play
F3 Sel Long Play
F4 Sel Extended Play
F5 OSC Slow
100 OOC Fan Enable
101 LC Fan Speed
102 OOC Light Enable
103 LC Light Illumination Level
104 OOC Climate Control Enable
105 LC Room Temperature
106 OOC Security Enable
107 OSC Fire Alarm
108 OSC Police Alarm
109 LC Proximity
10A OSC Motion
10B OSC Duress Alarm
10C OSC Holdup Alarm
10D OSC Medical Alarm
150 RTC Balance Right
151 RTC Balance Left
152 RTC Bass Increment
153 RTC Bass Decrement
154 RTC Treble Increment
155 RTC Treble Decrement
160 CL Speaker System
161 CL Channel Left
162 CL Channel Right
163 CL Channel Center
164 CL Channel Front
165 CL Channel Center Front
166 CL Channel Side
167 CL Channel Surround
168 CL Channel Low Frequency Enhancement
169 CL Channel Top
16A CL Channel Unknown
170 LC Sub-channel
171 OSC Sub-channel Increment
172 OSC Sub-channel Decrement
173 OSC Alternate Audio Increment
174 OSC Alternate Audio Decrement
180 NAry Application Launch Buttons
181 Sel AL Launch Button Configuration Tool
182 Sel AL Programmable Button Configuration
183 Sel AL Consumer Control Configuration
184 Sel AL Word Processor
185 Sel AL Text Editor
186 Sel AL Spreadsheet
187 Sel AL Graphics Editor
188 Sel AL Presentation App
189 Sel AL Database App
18A Sel AL Email Reader
18B Sel AL Newsreader
18C Sel AL Voicemail
18D Sel AL Contacts/Address Book
18E Sel AL Calendar/Schedule
18F Sel AL Task/Project Manager
190 Sel AL Log/Journal/Timecard
191 Sel AL Checkbook/Finance
192 Sel AL Calculator
193 Sel AL A/V Capture/Playback
194 Sel AL Local Machine Browser
195 Sel AL LAN/WAN Browser
196 Sel AL Internet Browser
197 Sel AL Remote Networking/ISP Connect
198 Sel AL Network Conference
199 Sel AL Network Chat
19A Sel AL Telephony/Dialer
19B Sel AL Logon
19C Sel AL Logoff
19D Sel AL Logon/Logoff
19E Sel AL Terminal Lock/Screensaver
19F Sel AL Control Panel
1A0 Sel AL Command Line Processor/Run
1A1 Sel AL Process/Task Manager
1A2 Sel AL Select Task/Application
1A3 Sel AL Next Task/Application
1A4 Sel AL Previous Task/Application
1A5 Sel AL Preemptive Halt Task/Application
1A6 Sel AL Integrated Help Center
1A7 Sel AL Documents
1A8 Sel AL Thesaurus
1A9 Sel AL Dictionary
1AA Sel AL Desktop
1AB Sel AL Spell Check
1AC Sel AL Grammar Check
1AD Sel AL Wireless Status
1AE Sel AL Keyboard Layout
1AF Sel AL Virus Protection
1B0 Sel AL Encryption
1B1 Sel AL Screen Saver
1B2 Sel AL Alarms
1B3 Sel AL Clock
1B4 Sel AL File Browser
1B5 Sel AL Power Status
1B6 Sel AL Image Browser
1B7 Sel AL Audio Browser
1B8 Sel AL Movie Browser
1B9 Sel AL Digital Rights Manager
1BA Sel AL Digital Wallet
1BC Sel AL Instant Messaging
1BD Sel AL OEM Features/ Tips/Tutorial Browser
1BE Sel AL OEM Help
1BF Sel AL Online Community
1C0 Sel AL Entertainment Content Browser
1C1 Sel AL Online Shopping Browser
1C2 Sel AL SmartCard Information/Help
1C3 Sel AL Market Monitor/Finance Browser
1C4 Sel AL Customized Corporate News Browser
1C5 Sel AL Online Activity Browser
1C6 Sel AL Research/Search Browser
1C7 Sel AL Audio Player
1C8 Sel AL Message Status
1C9 Sel AL Contact Sync
1CA Sel AL Navigation
1CB Sel AL Context-aware Desktop Assistant
200 NAry Generic GUI Application Controls
201 Sel AC New
202 Sel AC Open
203 Sel AC Close
204 Sel AC Exit
205 Sel AC Maximize
206 Sel AC Minimize
207 Sel AC Save
208 Sel AC Print
209 Sel AC Properties
21A Sel AC Undo
21B Sel AC Copy
21C Sel AC Cut
21D Sel AC Paste
21E Sel AC Select All
21F Sel AC Find
220 Sel AC Find and Replace
221 Sel AC Search
222 Sel AC Go To
223 Sel AC Home
224 Sel AC Back
225 Sel AC Forward
226 Sel AC Stop
227 Sel AC Refresh
228 Sel AC Previous Link
229 Sel AC Next Link
22A Sel AC Bookmarks
22B Sel AC History
22C Sel AC Subscriptions
22D Sel AC Zoom In
22E Sel AC Zoom Out
22F LC AC Zoom
230 Sel AC Full Screen View
231 Sel AC Normal View
232 Sel AC View Toggle
233 Sel AC Scroll Up
234 Sel AC Scroll Down
235 LC AC Scroll
236 Sel AC Pan Left
237 Sel AC Pan Right
238 LC AC Pan
239 Sel AC New Window
23A Sel AC Tile Horizontally
23B Sel AC Tile Vertically
23C Sel AC Format
23D Sel AC Edit
23E Sel AC Bold
23F Sel AC Italics
240 Sel AC Underline
241 Sel AC Strikethrough
242 Sel AC Subscript
243 Sel AC Superscript
244 Sel AC All Caps
245 Sel AC Rotate
246 Sel AC Resize
247 Sel AC Flip Horizontal
248 Sel AC Flip Vertical
249 Sel AC Mirror Horizontal
24A Sel AC Mirror Vertical
24B Sel AC Font Select
24C Sel AC Font Color
24D Sel AC Font Size
24E Sel AC Justify Left
24F Sel AC Justify Center H
250 Sel AC Justify Right
251 Sel AC Justify Block H
252 Sel AC Justify Top
253 Sel AC Justify Center V
254 Sel AC Justify Bottom
255 Sel AC Justify Block V
256 Sel AC Indent Decrease
257 Sel AC Indent Increase
258 Sel AC Numbered List
259 Sel AC Restart Numbering
25A Sel AC Bulleted List
25B Sel AC Promote
25C Sel AC Demote
25D Sel AC Yes
25E Sel AC No
25F Sel AC Cancel
260 Sel AC Catalog
261 Sel AC Buy/Checkout
262 Sel AC Add to Cart
263 Sel AC Expand
264 Sel AC Expand All
265 Sel AC Collapse
266 Sel AC Collapse All
267 Sel AC Print Preview
268 Sel AC Paste Special
269 Sel AC Insert Mode
26A Sel AC Delete
26B Sel AC Lock
26C Sel AC Unlock
26D Sel AC Protect
26E Sel AC Unprotect
26F Sel AC Attach Comment
270 Sel AC Delete Comment
271 Sel AC View Comment
272 Sel AC Select Word
273 Sel AC Select Sentence
274 Sel AC Select Paragraph
275 Sel AC Select Column
276 Sel AC Select Row
277 Sel AC Select Table
278 Sel AC Select Object
279 Sel AC Redo/Repeat
27A Sel AC Sort
27B Sel AC Sort Ascending
27C Sel AC Sort Descending
27D Sel AC Filter
27E Sel AC Set Clock
27F Sel AC View Clock
280 Sel AC Select Time Zone
281 Sel AC Edit Time Zones
282 Sel AC Set Alarm
283 Sel AC Clear Alarm
284 Sel AC Snooze Alarm
285 Sel AC Reset Alarm
286 Sel AC Synchronize
287 Sel AC Send/Receive
288 Sel AC Send To
289 Sel AC Reply
28A Sel AC Reply All
28B Sel AC Forward Msg
28C Sel AC Send
28D Sel AC Attach File
28E Sel AC Upload
28F Sel AC Download (Save Target As)
290 Sel AC Set Borders
291 Sel AC Insert Row
292 Sel AC Insert Column
293 Sel AC Insert File
294 Sel AC Insert Picture
295 Sel AC Insert Object
296 Sel AC Insert Symbol
297 Sel AC Save and Close
298 Sel AC Rename
299 Sel AC Merge
29A Sel AC Split
29B Sel AC Disribute Horizontally
29C Sel AC Distribute Vertically
29D Sel AC Next Keyboard Layout Select
29E Sel AC Navigation Guidance
29F Sel AC Desktop Show All Windows
2A0 Sel AC Soft Key Left
2A1 Sel AC Soft Key Right
2A2 Sel AC Desktop Show All Applications
2B0 Sel AC Idle Keep Alive
2C0 CL Extended Keyboard Attributes Collection
2C1 SV Keyboard Form Factor
2C2 SV Keyboard Key Type
2C3 SV Keyboard Physical Layout
2C4 SV Vendor-Specific Keyboard Physical Layout
2C5 SV Keyboard IETF Language Tag Index
2C6 SV Implemented Keyboard Input Assist Controls
2C7 Sel Keyboard Input Assist Previous
2C8 Sel Keyboard Input Assist Next
2C9 Sel Keyboard Input Assist Previous Group
2CA Sel Keyboard Input Assist Next Group
2CB Sel Keyboard Input Assist Accept
2CC Sel Keyboard Input Assist Cancel
2D0 OOC Privacy Screen Toggle
2D1 RTC Privacy Screen Level Decrement
2D2 RTC Privacy Screen Level Increment
2D3 OSC Privacy Screen Level Minimum
2D4 OSC Privacy Screen Level Maximum
500 OOC Contact Edited
501 OOC Contact Added
502 OOC Contact Record Active
503 DV Contact Index
504 DV Contact Nickname
505 DV Contact First Name
506 DV Contact Last Name
507 DV Contact Full Name
508 DV Contact Phone Number Personal
509 DV Contact Phone Number Business
50A DV Contact Phone Number Mobile
50B DV Contact Phone Number Pager
50C DV Contact Phone Number Fax
50D DV Contact Phone Number Other
50E DV Contact Email Personal
50F DV Contact Email Business
510 DV Contact Email Other
511 DV Contact Email Main
512 DV Contact Speed Dial Number
513 DV Contact Status Flag
514 DV Contact Misc.
515 OSC Keyboard Brightness Next
516 OSC Keyboard Brightness Previous
517 SV Keyboard Backlight Level Suggestion
page D Digitizers
1 CA Digitizer
2 CA Pen
3 CA Light Pen
4 CA Touch Screen
5 CA Touch Pad
6 CA Whiteboard
7 CA Coordinate Measuring Machine
8 CA 3D Digitizer
9 CA Stereo Plotter
A CA Articulated Arm
B CA Armature
C CA Multiple Point Digitizer
D CA Free Space Wand
E CA Device Configuration
F CA Capacitive Heat Map Digitizer
20 CA,CL Stylus
21 CL Puck
22 CL Finger
23 CL Device settings
24 CL Character Gesture
30 DV Tip Pressure
31 DV Barrel Pressure
32 MC In Range
33 MC Touch
34 OSC Untouch
35 OSC Tap
36 DV Quality
37 MC Data Valid
38 DV Transducer Index
39 CL Tablet Function Keys
3A CL Program Change Keys
3B DV Battery Strength
3C MC Invert
3D DV X Tilt
3E DV Y Tilt
3F DV Azimuth
40 DV Altitude
41 DV Twist
42 MC Tip Switch
43 MC Secondary Tip Switch
44 MC Barrel Switch
45 MC Eraser
46 MC Tablet Pick
47 MC Touch Valid
48 DV Width
49 DV Height
51 DV Contact Identifier
52 DV Device Mode
53 DV,SV Device Identifier
54 DV Contact Count
55 SV Contact Count Maximum
56 DV Scan Time
57 DF Surface Switch
58 DF Button Switch
59 SF Pad Type
5A MC Secondary Barrel Switch
5B SV Transducer Serial Number
5C DV Preferred Color
5D MC Preferred Color is Locked
5E DV Preferred Line Width
5F MC Preferred Line Width is Locked
60 DF Latency Mode
61 DV Gesture Character Quality
62 DV Character Gesture Data Length
63 DV Character Gesture Data
64 NAry Gesture Character Encoding
65 Sel UTF8 Character Gesture Encoding
66 Sel UTF16 Little Endian Character Gesture Encoding
67 Sel UTF16 Big Endian Character Gesture Encoding
68 Sel UTF32 Little Endian Character Gesture Encoding
69 Sel UTF32 Big Endian Character Gesture Encoding
6A SV Capacitive Heat Map Protocol Vendor ID
6B SV Capacitive Heat Map Protocol Version
6C DV Capacitive Heat Map Frame Data
6D DF Gesture Character Enable
6E SV Transducer Serial Number Part 2
6F DF No Preferred Color
70 NAry Preferred Line Style
71 MC Preferred Line Style is Locked
72 Sel Ink
73 Sel Pencil
74 Sel Highlighter
75 Sel Chisel Marker
76 Sel Brush
77 Sel No Preference
80 CL Digitizer Diagnostic
81 NAry Digitizer Error
82 Sel Err Normal Status
83 Sel Err Transducers Exceeded
84 Sel Err Full Trans Features Unavailable
85 Sel Err Charge Low
90 CL Transducer Software Info
91 SV Transducer Vendor Id
92 SV Transducer Product Id
93 NAry,CL Device Supported Protocols
94 NAry,CL Transducer Supported Protocols
95 Sel No Protocol
96 Sel Wacom AES Protocol
97 Sel USI Protocol
98 Sel Microsoft Pen Protocol
A0 SV,CL Supported Report Rates
A1 DV Report Rate
A2 SF Transducer Connected
A3 Sel Switch Disabled
A4 Sel Switch Unimplemented
A5 CL Transducer Switches
A6 DV Transducer Index Selector
B0 DV Button Press Threshold
page E Haptics
1 CA,CL Simple Haptic Controller
10 NAry Waveform List
11 NAry Duration List
20 DV Auto Trigger
21 DV Manual Trigger
22 SV Auto Trigger Associated Control
23 DV Intensity
24 DV Repeat Count
25 DV Retrigger Period
26 SV Waveform Vendor Page
27 SV Waveform Vendor ID
28 SV Waveform Cutoff Time
1001 SV Waveform None
1002 SV Waveform Stop
1003 SV Waveform Click
1004 SV Waveform Buzz Continuous
1005 SV Waveform Rumble Continuous
1006 SV Waveform Press
1007 SV Waveform Release
1008 SV Waveform Hover
1009 SV Waveform Success
100A SV Waveform Error
100B SV Waveform Ink Continuous
100C SV Waveform Pencil Continuous
100D SV Waveform Marker Continuous
100E SV Waveform Chisel Marker Continuous
100F SV Waveform Brush Continuous
1010 SV Waveform Eraser Continuous
1011 SV Waveform Sparkle Continuous
page F Physical Input Device
1 CA Physical Input Device
20 DV Normal
21 CL Set Effect Report
22 DV Effect Parameter Block Index
23 DV Parameter Block Offset
24 DF ROM Flag
25 NAry Effect Type
26 Sel ET Constant-Force
27 Sel ET Ramp
28 Sel ET Custom-Force
30 Sel ET Square
31 Sel ET Sine
32 Sel ET Triangle
33 Sel ET Sawtooth Up
34 Sel ET Sawtooth Down
40 Sel ET Spring
41 Sel ET Damper
42 Sel ET Inertia
43 Sel ET Friction
50 DV Duration
51 DV Sample Period
52 DV Gain
53 DV Trigger Button
54 DV Trigger Repeat Interval
55 US Axes Enable
56 DF Direction Enable
57 CL Direction
58 CL Type Specific Block Offset
59 NAry Block Type
5A CL,SV Set Envelope Report
5B DV Attack Level
5C DV Attack Time
5D DV Fade Level
5E DV Fade Time
5F CL,SV Set Condition Report
60 DV Center-Point Offset
61 DV Positive Coefficient
62 DV Negative Coefficient
63 DV Positive Saturation
64 DV Negative Saturation
65 DV Dead Band
66 CL Download Force Sample
67 DF Isoch Custom-Force Enable
68 CL Custom-Force Data Report
69 DV Custom-Force Data
6A DV Custom-Force Vendor Defined Data
6B CL,SV Set Custom-Force Report
6C DV Custom-Force Data Offset
6D DV Sample Count
6E CL,SV Set Periodic Report
6F DV Offset
70 DV Magnitude
71 DV Phase
72 DV Period
73 CL,SV Set Constant-Force Report
74 CL,SV Set Ramp-Force Report
75 DV Ramp Start
76 DV Ramp End
77 CL Effect Operation Report
78 NAry Effect Operation
79 Sel Op Effect Start
7A Sel Op Effect Start Solo
7B Sel Op Effect Stop
7C DV Loop Count
7D CL Device Gain Report
7E DV Device Gain
7F CL Parameter Block Pools Report
80 DV RAM Pool Size
81 SV ROM Pool Size
82 SV ROM Effect Block Count
83 SV Simultaneous Effects Max
84 SV Pool Alignment
85 CL Parameter Block Move Report
86 DV Move Source
87 DV Move Destination
88 DV Move Length
89 CL Effect Parameter Block Load Report
8B NAry Effect Parameter Block Load Status
8C Sel Block Load Success
8D Sel Block Load Full
8E Sel Block Load Error
8F DV Block Handle
90 CL Effect Parameter Block Free Report
91 CL Type Specific Block Handle
92 CL PID State Report
94 DF Effect Playing
95 CL PID Device Control Report
96 NAry PID Device Control
97 Sel DC Enable Actuators
98 Sel DC Disable Actuators
99 Sel DC Stop All Effects
9A Sel DC Reset
9B Sel DC Pause
9C Sel DC Continue
9F DF Device Paused
A0 DF Actuators Enabled
A4 DF Safety Switch
A5 DF Actuator Override Switch
A6 OOC Actuator Power
A7 DV Start Delay
A8 CL Parameter Block Size
A9 SF Device-Managed Pool
AA SF Shared Parameter Blocks
AB CL Create New Effect Parameter Block Report
AC DV RAM Pool Available
page 11 SoC
1 CA SocControl
2 CL FirmwareTransfer
3 DV FirmwareFileId
4 DV FileOffsetInBytes
5 DV FileTransferSizeMaxInBytes
6 DV FilePayload
7 DV FilePayloadSizeInBytes
8 DF FilePayloadContainsLastBytes
9 DF FileTransferStop
A DF FileTransferTillEnd
page 12 Eye and Head Trackers
1 CA Eye Tracker
2 CA Head Tracker
10 CP Tracking Data
11 CL Capabilities
12 CL Configuration
13 CL Status
14 CL Control
20 DV Sensor Timestamp
21 DV Position X
22 DV Position Y
23 DV Position Z
24 CP Gaze Point
25 CP Left Eye Position
26 CP Right Eye Position
27 CP Head Position
28 CP Head Direction Point
29 DV Rotation about X axis
2A DV Rotation about Y axis
2B DV Rotation about Z axis
100 SV Tracker Quality
101 SV Minimum Tracking Distance
102 SV Optimum Tracking Distance
103 SV Maximum Tracking Distance
104 SV Maximum Screen Plane Width
105 SV Maximum Screen Plane Height
200 SV Display Manufacturer ID
201 SV Display Product ID
202 SV Display Serial Number
203 SV Display Manufacturer Date
204 SV Calibrated Screen Width
205 SV Calibrated Screen Height
300 DV Sampling Frequency
301 DV Configuration Status
400 DV Device Mode Request
page 14 Auxiliary Display
1 CA Alphanumeric Display
2 CA Auxiliary Display
20 CL Display Attributes Report
21 SF ASCII Character Set
22 SF Data Read Back
23 SF Font Read Back
24 CL Display Control Report
25 DF Clear Display
26 DF Display Enable
27 SV,DV Screen Saver Delay
28 DF Screen Saver Enable
29 SF,DF Vertical Scroll
2A SF,DF Horizontal Scroll
2B CL Character Report
2C DV Display Data
2D CL Display Status
2E Sel Stat Not Ready
2F Sel Stat Ready
30 Sel Err Not a loadable character
31 Sel Err Font data cannot be read
32 Sel Cursor Position Report
33 DV Row
34 DV Column
35 SV Rows
36 SV Columns
37 SF Cursor Pixel Positioning
38 DF Cursor Mode
39 DF Cursor Enable
3A DF Cursor Blink
3B CL Font Report
3C BufferedBytes Font Data
3D SV Character Width
3E SV Character Height
3F SV Character Spacing Horizontal
40 SV Character Spacing Vertical
41 SF Unicode Character Set
42 SF Font 7-Segment
43 SF 7-Segment Direct Map
44 SF Font 14-Segment
45 SF 14-Segment Direct Map
46 DV Display Brightness
47 DV Display Contrast
48 CL Character Attribute
49 SF Attribute Readback
4A DV Attribute Data
4B OOC Char Attr Enhance
4C OOC Char Attr Underline
4D OOC Char Attr Blink
80 SV Bitmap Size X
81 SV Bitmap Size Y
82 SV Max Blit Size
83 SV Bit Depth Format
84 DV Display Orientation
85 CL Palette Report
86 SV Palette Data Size
87 SV Palette Data Offset
88 BufferedBytes Palette Data
8A CL Blit Report
8B SV Blit Rectangle X1
8C SV Blit Rectangle Y1
8D SV Blit Rectangle X2
8E SV Blit Rectangle Y2
8F BufferedBytes Blit Data
90 CL Soft Button
91 SV Soft Button ID
92 SV Soft Button Side
93 SV Soft Button Offset 1
94 SV Soft Button Offset 2
95 SV Soft Button Report
C2 SV Soft Keys
CC SF Display Data Extensions
CF SV Character Mapping
DD SV Unicode Equivalent
DF SV Character Page Mapping
FF DV Request Report
page 20 Sensors
1 CA,CP Sensor
10 CA,CP Biometric
11 CA,CP Biometric: Human Presence
12 CA,CP Biometric: Human Proximity
13 CA,CP Biometric: Human Touch
14 CA,CP Biometric: Blood Pressure
15 CA,CP Biometric: Body Temperature
16 CA,CP Biometric: Heart Rate
17 CA,CP Biometric: Heart Rate Variability
18 CA,CP Biometric: Peripheral Oxygen Saturation
19 CA,CP Biometric: Respiratory Rate
20 CA,CP Electrical
21 CA,CP Electrical: Capacitance
22 CA,CP Electrical: Current
23 CA,CP Electrical: Power
24 CA,CP Electrical: Inductance
25 CA,CP Electrical: Resistance
26 CA,CP Electrical: Voltage
27 CA,CP Electrical: Potentiometer
28 CA,CP Electrical: Frequency
29 CA,CP Electrical: Period
30 CA,CP Environmental
31 CA,CP Environmental: Atmospheric Pressure
32 CA,CP Environmental: Humidity
33 CA,CP Environmental: Temperature
34 CA,CP Environmental: Wind Direction
35 CA,CP Environmental: Wind Speed
36 CA,CP Environmental: Air Quality
37 CA,CP Environmental: Heat Index
38 CA,CP Environmental: Surface Temperature
39 CA,CP Environmental: Volatile Organic Compounds
3A CA,CP Environmental: Object Presence
3B CA,CP Environmental: Object Proximity
40 CA,CP Light
41 CA,CP Light: Ambient Light
42 CA,CP Light: Consumer Infrared
43 CA,CP Light: Infrared Light
44 CA,CP Light: Visible Light
45 CA,CP Light: Ultraviolet Light
50 CA,CP Location
51 CA,CP Location: Broadcast
52 CA,CP Location: Dead Reckoning
53 CA,CP Location: GPS (Global Positioning System)
54 CA,CP Location: Lookup
55 CA,CP Location: Other
56 CA,CP Location: Static
57 CA,CP Location: Triangulation
60 CA,CP Mechanical
61 CA,CP Mechanical: Boolean Switch
62 CA,CP Mechanical: Boolean Switch Array
63 CA,CP Mechanical: Multivalue Switch
64 CA,CP Mechanical: Force
65 CA,CP Mechanical: Pressure
66 CA,CP Mechanical: Strain
67 CA,CP Mechanical: Weight
68 CA,CP Mechanical: Haptic Vibrator
69 CA,CP Mechanical: Hall Effect Switch
70 CA,CP Motion
71 CA,CP Motion: Accelerometer 1D
72 CA,CP Motion: Accelerometer 2D
73 CA,CP Motion: Accelerometer 3D
74 CA,CP Motion: Gyrometer 1D
75 CA,CP Motion: Gyrometer 2D
76 CA,CP Motion: Gyrometer 3D
77 CA,CP Motion: Motion Detector
78 CA,CP Motion: Speedometer
79 CA,CP Motion: Accelerometer
7A CA,CP Motion: Gyrometer
7B CA,CP Motion: Gravity Vector
7C CA,CP Motion: Linear Accelerometer
80 CA,CP Orientation
81 CA,CP Orientation: Compass 1D
82 CA,CP Orientation: Compass 2D
83 CA,CP Orientation: Compass 3D
84 CA,CP Orientation: Inclinometer 1D
85 CA,CP Orientation: Inclinometer 2D
86 CA,CP Orientation: Inclinometer 3D
87 CA,CP Orientation: Distance 1D
88 CA,CP Orientation: Distance 2D
89 CA,CP Orientation: Distance 3D
8A CA,CP Orientation: Device Orientation
8B CA,CP Orientation: Compass
8C CA,CP Orientation: Inclinometer
8D CA,CP Orientation: Distance
8E CA,CP Orientation: Relative Orientation
8F CA,CP Orientation: Simple Orientation
90 CA,CP Scanner
91 CA,CP Scanner: Barcode
92 CA,CP Scanner: RFID
93 CA,CP Scanner: NFC
A0 CA,CP Time
A1 CA,CP Time: Alarm Timer
A2 CA,CP Time: Real Time Clock
B0 CA,CP Personal Activity
B1 CA,CP Personal Activity: Activity Detection
B2 CA,CP Personal Activity: Device Position
B3 CA,CP Personal Activity: Floor Tracker
B4 CA,CP Personal Activity: Pedometer
B5 CA,CP Personal Activity: Step Detection
C0 CA,CP Orientation Extended
C1 CA,CP Orientation Extended: Geomagnetic Orientation
C2 CA,CP Orientation Extended: Magnetometer
D0 CA,CP Gesture
D1 CA,CP Gesture: Chassis Flip Gesture
D2 CA,CP Gesture: Hinge Fold Gesture
E0 CA,CP Other
E1 CA,CP Other: Custom
E2 CA,CP Other: Generic
E3 CA,CP Other: Generic Enumerator
E4 CA,CP Other: Hinge Angle
F0 CA,CP Vendor Reserved 1
F1 CA,CP Vendor Reserved 2
F2 CA,CP Vendor Reserved 3
F3 CA,CP Vendor Reserved 4
F4 CA,CP Vendor Reserved 5
F5 CA,CP Vendor Reserved 6
F6 CA,CP Vendor Reserved 7
F7 CA,CP Vendor Reserved 8
F8 CA,CP Vendor Reserved 9
F9 CA,CP Vendor Reserved 10
FA CA,CP Vendor Reserved 11
FB CA,CP Vendor Reserved 12
FC CA,CP Vendor Reserved 13
FD CA,CP Vendor Reserved 14
FE CA,CP Vendor Reserved 15
FF CA,CP Vendor Reserved 16
200 DV Event
201 NAry Event: Sensor State
202 NAry Event: Sensor Event
300 DV Property
301 SV Property: Friendly Name
302 DV Property: Persistent Unique ID
303 DV Property: Sensor Status
304 SV Property: Minimum Report Interval
305 SV Property: Sensor Manufacturer
306 SV Property: Sensor Model
307 SV Property: Sensor Serial Number
308 SV Property: Sensor Description
309 NAry Property: Sensor Connection Type
30A DV Property: Sensor Device Path
30B SV Property: Hardware Revision
30C SV Property: Firmware Version
30D SV Property: Release Date
30E DV Property: Report Interval
30F DV Property: Change Sensitivity Absolute
310 DV Property: Change Sensitivity Percent of Range
311 DV Property: Change Sensitivity Percent Relative
312 DV Property: Accuracy
313 DV Property: Resolution
314 DV Property: Maximum
315 DV Property: Minimum
316 NAry Property: Reporting State
317 DV Property: Sampling Rate
318 DV Property: Response Curve
319 NAry Property: Power State
31A SV Property: Maximum FIFO Events
31B DV Property: Report Latency
31C DF Property: Flush FIFO Events
31D DV Property: Maximum Power Consumption
31E DF Property: Is Primary
31F NAry Property: Human Presence Detection Type
400 DV Data Field: Location
402 SV Data Field: Altitude Antenna Sea Level
403 SV Data Field: Differential Reference Station ID
404 SV Data Field: Altitude Ellipsoid Error
405 SV Data Field: Altitude Ellipsoid
406 SV Data Field: Altitude Sea Level Error
407 SV Data Field: Altitude Sea Level
408 SV Data Field: Differential GPS Data Age
409 SV Data Field: Error Radius
40A NAry Data Field: Fix Quality
40B NAry Data Field: Fix Type
40C SV Data Field: Geoidal Separation
40D NAry Data Field: GPS Operation Mode
40E NAry Data Field: GPS Selection Mode
40F NAry Data Field: GPS Status
410 SV Data Field: Position Dilution of Precision
411 SV Data Field: Horizontal Dilution of Precision
412 SV Data Field: Vertical Dilution of Precision
413 SV Data Field: Latitude
414 SV Data Field: Longitude
415 SV Data Field: True Heading
416 SV Data Field: Magnetic Heading
417 SV Data Field: Magnetic Variation
418 SV Data Field: Speed
419 SV Data Field: Satellites in View
41A SV Data Field: Satellites in View Azimuth
41B SV Data Field: Satellites in View Elevation
41C SV Data Field: Satellites in View IDs
41D SV Data Field: Satellites in View PRNs
41E SV Data Field: Satellites in View S/N Ratios
41F SV Data Field: Satellites Used Count
420 SV Data Field: Satellites Used PRNs
421 SV Data Field: NMEA Sentence
422 SV Data Field: Address Line 1
423 SV Data Field: Address Line 2
424 SV Data Field: City
425 SV Data Field: State or Province
426 SV Data Field: Country or Region
427 SV Data Field: Postal Code
42A DV Property: Location
42B NAry Property: Location Desired Accuracy
430 SV Data Field: Environmental
431 SV Data Field: Atmospheric Pressure
433 SV Data Field: Relative Humidity
434 SV Data Field: Temperature
435 SV Data Field: Wind Direction
436 SV Data Field: Wind Speed
437 SV Data Field: Air Quality Index
438 SV Data Field: Equivalent CO2
439 SV Data Field: Volatile Organic Compound Concentration
43A SF Data Field: Object Presence
43B SV Data Field: Object Proximity Range
43C SF Data Field: Object Proximity Out of Range
440 SV Property: Environmental
441 SV Property: Reference Pressure
450 DV Data Field: Motion
451 SF Data Field: Motion State
452 SV Data Field: Acceleration
453 SV Data Field: Acceleration Axis X
454 SV Data Field: Acceleration Axis Y
455 SV Data Field: Acceleration Axis Z
456 SV Data Field: Angular Velocity
457 SV Data Field: Angular Velocity about X Axis
458 SV Data Field: Angular Velocity about Y Axis
459 SV Data Field: Angular Velocity about Z Axis
45A SV Data Field: Angular Position
45B SV Data Field: Angular Position about X Axis
45C SV Data Field: Angular Position about Y Axis
45D SV Data Field: Angular Position about Z Axis
45E SV Data Field: Motion Speed
45F SV Data Field: Motion Intensity
470 DV Data Field: Orientation
471 SV Data Field: Heading
472 SV Data Field: Heading X Axis
473 SV Data Field: Heading Y Axis
474 SV Data Field: Heading Z Axis
475 SV Data Field: Heading Compensated Magnetic North
476 SV Data Field: Heading Compensated True North
477 SV Data Field: Heading Magnetic North
478 SV Data Field: Heading True North
479 SV Data Field: Distance
47A SV Data Field: Distance X Axis
47B SV Data Field: Distance Y Axis
47C SV Data Field: Distance Z Axis
47D SF Data Field: Distance Out-of-Range
47E SV Data Field: Tilt
47F SV Data Field: Tilt X Axis
480 SV Data Field: Tilt Y Axis
481 SV Data Field: Tilt Z Axis
482 SV Data Field: Rotation Matrix
483 SV Data Field: Quaternion
484 SV Data Field: Magnetic Flux
485 SV Data Field: Magnetic Flux X Axis
486 SV Data Field: Magnetic Flux Y Axis
487 SV Data Field: Magnetic Flux Z Axis
488 NAry Data Field: Magnetometer Accuracy
489 NAry Data Field: Simple Orientation Direction
490 DV Data Field: Mechanical
491 SF Data Field: Boolean Switch State
492 SV Data Field: Boolean Switch Array States
493 SV Data Field: Multivalue Switch Value
494 SV Data Field: Force
495 SV Data Field: Absolute Pressure
496 SV Data Field: Gauge Pressure
497 SV Data Field: Strain
498 SV Data Field: Weight
4A0 DV Property: Mechanical
4A1 DF Property: Vibration State
4A2 DV Property: Forward Vibration Speed
4A3 DV Property: Backward Vibration Speed
4B0 DV Data Field: Biometric
4B1 SF Data Field: Human Presence
4B2 SV Data Field: Human Proximity Range
4B3 SF Data Field: Human Proximity Out of Range
4B4 SF Data Field: Human Touch State
4B5 SV Data Field: Blood Pressure
4B6 SV Data Field: Blood Pressure Diastolic
4B7 SV Data Field: Blood Pressure Systolic
4B8 SV Data Field: Heart Rate
4B9 SV Data Field: Resting Heart Rate
4BA SV Data Field: Heartbeat Interval
4BB SV Data Field: Respiratory Rate
4BC SV Data Field: SpO2
4BD MC Data Field: Human Attention Detected
4BE SV Data Field: Human Head Azimuth
4BF SV Data Field: Human Head Altitude
4C0 SV Data Field: Human Head Roll
4C1 SV Data Field: Human Head Pitch
4C2 SV Data Field: Human Head Yaw
4C3 SV Data Field: Human Correlation Id
4D0 DV Data Field: Light
4D1 SV Data Field: Illuminance
4D2 SV Data Field: Color Temperature
4D3 SV Data Field: Chromaticity
4D4 SV Data Field: Chromaticity X
4D5 SV Data Field: Chromaticity Y
4D6 SV Data Field: Consumer IR Sentence Receive
4D7 SV Data Field: Infrared Light
4D8 SV Data Field: Red Light
4D9 SV Data Field: Green Light
4DA SV Data Field: Blue Light
4DB SV Data Field: Ultraviolet A Light
4DC SV Data Field: Ultraviolet B Light
4DD SV Data Field: Ultraviolet Index
4DE SV Data Field: Near Infrared Light
4DF DV Property: Light
4E0 DV Property: Consumer IR Sentence Send
4E2 DF Property: Auto Brightness Preferred
4E3 DF Property: Auto Color Preferred
4F0 DV Data Field: Scanner
4F1 SV Data Field: RFID Tag 40 Bit
4F2 SV Data Field: NFC Sentence Receive
4F8 DV Property: Scanner
4F9 SV Property: NFC Sentence Send
500 SV Data Field: Electrical
501 SV Data Field: Capacitance
502 SV Data Field: Current
503 SV Data Field: Electrical Power
504 SV Data Field: Inductance
505 SV Data Field: Resistance
506 SV Data Field: Voltage
507 SV Data Field: Frequency
508 SV Data Field: Period
509 SV Data Field: Percent of Range
520 DV Data Field: Time
521 SV Data Field: Year
522 SV Data Field: Month
523 SV Data Field: Day
524 NAry Data Field: Day of Week
525 SV Data Field: Hour
526 SV Data Field: Minute
527 SV Data Field: Second
528 SV Data Field: Millisecond
529 SV Data Field: Timestamp
52A SV Data Field: Julian Day of Year
52B SV Data Field: Time Since System Boot
530 DV Property: Time
531 DV Property: Time Zone Offset from UTC
532 DV Property: Time Zone Name
533 DF Property: Daylight Savings Time Observed
534 DV Property: Time Trim Adjustment
535 DF Property: Arm Alarm
540 DV Data Field: Custom
541 SV Data Field: Custom Usage
542 SV Data Field: Custom Boolean Array
543 SV Data Field: Custom Value
544 SV Data Field: Custom Value 1
545 SV Data Field: Custom Value 2
546 SV Data Field: Custom Value 3
547 SV Data Field: Custom Value 4
548 SV Data Field: Custom Value 5
549 SV Data Field: Custom Value 6
54A SV Data Field: Custom Value 7
54B SV Data Field: Custom Value 8
54C SV Data Field: Custom Value 9
54D SV Data Field: Custom Value 10
54E SV Data Field: Custom Value 11
54F SV Data Field: Custom Value 12
550 SV Data Field: Custom Value 13
551 SV Data Field: Custom Value 14
552 SV Data Field: Custom Value 15
553 SV Data Field: Custom Value 16
554 SV Data Field: Custom Value 17
555 SV Data Field: Custom Value 18
556 SV Data Field: Custom Value 19
557 SV Data Field: Custom Value 20
558 SV Data Field: Custom Value 21
559 SV Data Field: Custom Value 22
55A SV Data Field: Custom Value 23
55B SV Data Field: Custom Value 24
55C SV Data Field: Custom Value 25
55D SV Data Field: Custom Value 26
55E SV Data Field: Custom Value 27
55F SV Data Field: Custom Value 28
560 DV Data Field: Generic
561 SV Data Field: Generic GUID or PROPERTYKEY
562 SV Data Field: Generic Category GUID
563 SV Data Field: Generic Type GUID
564 SV Data Field: Generic Event PROPERTYKEY
565 SV Data Field: Generic Property PROPERTYKEY
566 SV Data Field: Generic Data Field PROPERTYKEY
567 SV Data Field: Generic Event
568 SV Data Field: Generic Property
569 SV Data Field: Generic Data Field
56A SV Data Field: Enumerator Table Row Index
56B SV Data Field: Enumerator Table Row Count
56C NAry Data Field: Generic GUID or PROPERTYKEY kind
56D SV Data Field: Generic GUID
56E SV Data Field: Generic PROPERTYKEY
56F SV Data Field: Generic Top Level Collection ID
570 SV Data Field: Generic Report ID
571 SV Data Field: Generic Report Item Position Index
572 NAry Data Field: Generic Firmware VARTYPE
573 NAry Data Field: Generic Unit of Measure
574 NAry Data Field: Generic Unit Exponent
575 SV Data Field: Generic Report Size
576 SV Data Field: Generic Report Count
580 DV Property: Generic
581 DV Property: Enumerator Table Row Index
582 SV Property: Enumerator Table Row Count
590 DV Data Field: Personal Activity
591 NAry Data Field: Activity Type
592 NAry Data Field: Activity State
593 NAry Data Field: Device Position
594 SV Data Field: Step Count
595 DF Data Field: Step Count Reset
596 SV Data Field: Step Duration
597 NAry Data Field: Step Type
5A0 DV Property: Minimum Activity Detection Interval
5A1 NAry Property: Supported Activity Types
5A2 NAry Property: Subscribed Activity Types
5A3 NAry Property: Supported Step Types
5A4 NAry Property: Subscribed Step Types
5A5 DV Property: Floor Height
5B0 SV Data Field: Custom Type ID
5C0 DV Property: Custom
5C1 DV Property: Custom Value 1
5C2 DV Property: Custom Value 2
5C3 DV Property: Custom Value 3
5C4 DV Property: Custom Value 4
5C5 DV Property: Custom Value 5
5C6 DV Property: Custom Value 6
5C7 DV Property: Custom Value 7
5C8 DV Property: Custom Value 8
5C9 DV Property: Custom Value 9
5CA DV Property: Custom Value 10
5CB DV Property: Custom Value 11
5CC DV Property: Custom Value 12
5CD DV Property: Custom Value 13
5CE DV Property: Custom Value 14
5CF DV Property: Custom Value 15
5D0 DV Property: Custom Value 16
5E0 SV,DV Data Field: Hinge
5E1 SV,DV Data Field: Hinge Angle
5F0 DV Data Field: Gesture Sensor
5F1 NAry Data Field: Gesture State
5F2 SV Data Field: Hinge Fold Initial Angle
5F3 SV Data Field: Hinge Fold Final Angle
5F4 NAry Data Field: Hinge Fold Contributing Panel
5F5 NAry Data Field: Hinge Fold Type
800 Sel Sensor State: Undefined
801 Sel Sensor State: Ready
802 Sel Sensor State: Not Available
803 Sel Sensor State: No Data
804 Sel Sensor State: Initializing
805 Sel Sensor State: Access Denied
806 Sel Sensor State: Error
810 Sel Sensor Event: Unknown
811 Sel Sensor Event: State Changed
812 Sel Sensor Event: Property Changed
813 Sel Sensor Event: Data Updated
814 Sel Sensor Event: Poll Response
815 Sel Sensor Event: Change Sensitivity
816 Sel Sensor Event: Range Maximum Reached
817 Sel Sensor Event: Range Minimum Reached
818 Sel Sensor Event: High Threshold Cross Upward
819 Sel Sensor Event: High Threshold Cross Downward
81A Sel Sensor Event: Low Threshold Cross Upward
81B Sel Sensor Event: Low Threshold Cross Downward
81C Sel Sensor Event: Zero Threshold Cross Upward
81D Sel Sensor Event: Zero Threshold Cross Downward
81E Sel Sensor Event: Period Exceeded
81F Sel Sensor Event: Frequency Exceeded
820 Sel Sensor Event: Complex Trigger
830 Sel Connection Type: PC Integrated
831 Sel Connection Type: PC Attached
832 Sel Connection Type: PC External
840 Sel Reporting State: Report No Events
841 Sel Reporting State: Report All Events
842 Sel Reporting State: Report Threshold Events
843 Sel Reporting State: Wake On No Events
844 Sel Reporting State: Wake On All Events
845 Sel Reporting State: Wake On Threshold Events
846 Sel Reporting State: Anytime
850 Sel Power State: Undefined
851 Sel Power State: D0 Full Power
852 Sel Power State: D1 Low Power
853 Sel Power State: D2 Standby Power with Wakeup
854 Sel Power State: D3 Sleep with Wakeup
855 Sel Power State: D4 Power Off
860 Sel Accuracy: Default
861 Sel Accuracy: High
862 Sel Accuracy: Medium
863 Sel Accuracy: Low
870 Sel Fix Quality: No Fix
871 Sel Fix Quality: GPS
872 Sel Fix Quality: DGPS
880 Sel Fix Type: No Fix
881 Sel Fix Type: GPS SPS Mode, Fix Valid
882 Sel Fix Type: DGPS SPS Mode, Fix Valid
883 Sel Fix Type: GPS PPS Mode, Fix Valid
884 Sel Fix Type: Real Time Kinematic
885 Sel Fix Type: Float RTK
886 Sel Fix Type: Estimated (dead reckoned)
887 Sel Fix Type: Manual Input Mode
888 Sel Fix Type: Simulator Mode
890 Sel GPS Operation Mode: Manual
891 Sel GPS Operation Mode: Automatic
8A0 Sel GPS Selection Mode: Autonomous
8A1 Sel GPS Selection Mode: DGPS
8A2 Sel GPS Selection Mode: Estimated (dead reckoned)
8A3 Sel GPS Selection Mode: Manual Input
8A4 Sel GPS Selection Mode: Simulator
8A5 Sel GPS Selection Mode: Data Not Valid
8B0 Sel GPS Status Data: Valid
8B1 Sel GPS Status Data: Not Valid
8C0 Sel Day of Week: Sunday
8C1 Sel Day of Week: Monday
8C2 Sel Day of Week: Tuesday
8C3 Sel Day of Week: Wednesday
8C4 Sel Day of Week: Thursday
8C5 Sel Day of Week: Friday
8C6 Sel Day of Week: Saturday
8D0 Sel Kind: Category
8D1 Sel Kind: Type
8D2 Sel Kind: Event
8D3 Sel Kind: Property
8D4 Sel Kind: Data Field
8E0 Sel Magnetometer Accuracy: Low
8E1 Sel Magnetometer Accuracy: Medium
8E2 Sel Magnetometer Accuracy: High
8F0 Sel Simple Orientation Direction: Not Rotated
8F1 Sel Simple Orientation Direction: Rotated 90 Degrees CCW
8F2 Sel Simple Orientation Direction: Rotated 180 Degrees CCW
8F3 Sel Simple Orientation Direction: Rotated 270 Degrees CCW
8F4 Sel Simple Orientation Direction: Face Up
8F5 Sel Simple Orientation Direction: Face Down
900 Sel VT\\_NULL
901 Sel VT\\_BOOL
902 Sel VT\\_UI1
903 Sel VT\\_I1
904 Sel VT\\_UI2
905 Sel VT\\_I2
906 Sel VT\\_UI4
907 Sel VT\\_I4
908 Sel VT\\_UI8
909 Sel VT\\_I8
90A Sel VT\\_R4
90B Sel VT\\_R8
90C Sel VT\\_WSTR
90D Sel VT\\_STR
90E Sel VT\\_CLSID
90F Sel VT\\_VECTOR VT\\_UI1
910 Sel VT\\_F16E0
911 Sel VT\\_F16E1
912 Sel VT\\_F16E2
913 Sel VT\\_F16E3
914 Sel VT\\_F16E4
915 Sel VT\\_F16E5
916 Sel VT\\_F16E6
917 Sel VT\\_F16E7
918 Sel VT\\_F16E8
919 Sel VT\\_F16E9
91A Sel VT\\_F16EA
91B Sel VT\\_F16EB
91C Sel VT\\_F16EC
91D Sel VT\\_F16ED
91E Sel VT\\_F16EE
91F Sel VT\\_F16EF
920 Sel VT\\_F32E0
921 Sel VT\\_F32E1
922 Sel VT\\_F32E2
923 Sel VT\\_F32E3
924 Sel VT\\_F32E4
925 Sel VT\\_F32E5
926 Sel VT\\_F32E6
927 Sel VT\\_F32E7
928 Sel VT\\_F32E8
929 Sel VT\\_F32E9
92A Sel VT\\_F32EA
92B Sel VT\\_F32EB
92C Sel VT\\_F32EC
92D Sel VT\\_F32ED
92E Sel VT\\_F32EE
92F Sel VT\\_F32EF
930 Sel Activity Type: Unknown
931 Sel Activity Type: Stationary
932 Sel Activity Type: Fidgeting
933 Sel Activity Type: Walking
934 Sel Activity Type: Running
935 Sel Activity Type: In Vehicle
936 Sel Activity Type: Biking
937 Sel Activity Type: Idle
940 Sel Unit: Not Specified
941 Sel Unit: Lux
942 Sel Unit: Degrees Kelvin
943 Sel Unit: Degrees Celsius
944 Sel Unit: Pascal
945 Sel Unit: Newton
946 Sel Unit: Meters/Second
947 Sel Unit: Kilogram
948 Sel Unit: Meter
949 Sel Unit: Meters/Second/Second
94A Sel Unit: Farad
94B Sel Unit: Ampere
94C Sel Unit: Watt
94D Sel Unit: Henry
94E Sel Unit: Ohm
94F Sel Unit: Volt
950 Sel Unit: Hertz
951 Sel Unit: Bar
952 Sel Unit: Degrees Anti-clockwise
953 Sel Unit: Degrees Clockwise
954 Sel Unit: Degrees
955 Sel Unit: Degrees/Second
956 Sel Unit: Degrees/Second/Second
957 Sel Unit: Knot
958 Sel Unit: Percent
959 Sel Unit: Second
95A Sel Unit: Millisecond
95B Sel Unit: G
95C Sel Unit: Bytes
95D Sel Unit: Milligauss
95E Sel Unit: Bits
960 Sel Activity State: No State Change
961 Sel Activity State: Start Activity
962 Sel Activity State: End Activity
970 Sel Exponent 0
971 Sel Exponent 1
972 Sel Exponent 2
973 Sel Exponent 3
974 Sel Exponent 4
975 Sel Exponent 5
976 Sel Exponent 6
977 Sel Exponent 7
978 Sel Exponent 8
979 Sel Exponent 9
97A Sel Exponent A
97B Sel Exponent B
97C Sel Exponent C
97D Sel Exponent D
97E Sel Exponent E
97F Sel Exponent F
980 Sel Device Position: Unknown
981 Sel Device Position: Unchanged
982 Sel Device Position: On Desk
983 Sel Device Position: In Hand
984 Sel Device Position: Moving in Bag
985 Sel Device Position: Stationary in Bag
990 Sel Step Type: Unknown
991 Sel Step Type: Walking
992 Sel Step Type: Running
9A0 Sel Gesture State: Unknown
9A1 Sel Gesture State: Started
9A2 Sel Gesture State: Completed
9A3 Sel Gesture State: Cancelled
9B0 Sel Hinge Fold Contributing Panel: Unknown
9B1 Sel Hinge Fold Contributing Panel: Panel 1
9B2 Sel Hinge Fold Contributing Panel: Panel 2
9B3 Sel Hinge Fold Contributing Panel: Both
9B4 Sel Hinge Fold Type: Unknown
9B5 Sel Hinge Fold Type: Increasing
9B6 Sel Hinge Fold Type: Decreasing
9C0 Sel Human Presence Detection Type: Vendor-Defined Non-Biometric
9C1 Sel Human Presence Detection Type: Vendor-Defined Biometric
9C2 Sel Human Presence Detection Type: Facial Biometric
9C3 Sel Human Presence Detection Type: Audio Biometric
1000 US Modifier: Change Sensitivity Absolute
2000 US Modifier: Maximum
3000 US Modifier: Minimum
4000 US Modifier: Accuracy
5000 US Modifier: Resolution
6000 US Modifier: Threshold High
7000 US Modifier: Threshold Low
8000 US Modifier: Calibration Offset
9000 US Modifier: Calibration Multiplier
A000 US Modifier: Report Interval
B000 US Modifier: Frequency Max
C000 US Modifier: Period Max
D000 US Modifier: Change Sensitivity Percent of Range
E000 US Modifier: Change Sensitivity Percent Relative
F000 US Modifier: Vendor Reserved
page 40 Medical Instrument
1 CA Medical Ultrasound
20 OOC VCR/Acquisition
21 OOC Freeze/Thaw
22 OSC Clip Store
23 OSC Update
24 OSC Next
25 OSC Save
26 OSC Print
27 OSC Microphone Enable
40 LC Cine
41 LC Transmit Power
42 LC Volume
43 LC Focus
44 LC Depth
60 LC Soft Step - Primary
61 LC Soft Step - Secondary
70 LC Depth Gain Compensation
80 OSC Zoom Select
81 LC Zoom Adjust
82 OSC Spectral Doppler Mode Select
83 LC Spectral Doppler Adjust
84 OSC Color Doppler Mode Select
85 LC Color Doppler Adjust
86 OSC Motion Mode Select
87 LC Motion Mode Adjust
88 OSC 2-D Mode Select
89 LC 2-D Mode Adjust
A0 OSC Soft Control Select
A1 LC Soft Control Adjust
page 41 Braille Display
1 CA Braille Display
2 NAry Braille Row
3 DV 8 Dot Braille Cell
4 DV 6 Dot Braille Cell
5 DV Number of Braille Cells
6 NAry Screen Reader Control
7 DV Screen Reader Identifier
FA NAry Router Set 1
FB NAry Router Set 2
FC NAry Router Set 3
100 Sel Router Key
101 Sel Row Router Key
200 NAry Braille Buttons
201 Sel Braille Keyboard Dot 1
202 Sel Braille Keyboard Dot 2
203 Sel Braille Keyboard Dot 3
204 Sel Braille Keyboard Dot 4
205 Sel Braille Keyboard Dot 5
206 Sel Braille Keyboard Dot 6
207 Sel Braille Keyboard Dot 7
208 Sel Braille Keyboard Dot 8
209 Sel Braille Keyboard Space
20A Sel Braille Keyboard Left Space
20B Sel Braille Keyboard Right Space
20C NAry Braille Face Controls
20D NAry Braille Left Controls
20E NAry Braille Right Controls
20F NAry Braille Top Controls
210 Sel Braille Joystick Center
211 Sel Braille Joystick Up
212 Sel Braille Joystick Down
213 Sel Braille Joystick Left
214 Sel Braille Joystick Right
215 Sel Braille D-Pad Center
216 Sel Braille D-Pad Up
217 Sel Braille D-Pad Down
218 Sel Braille D-Pad Left
219 Sel Braille D-Pad Right
21A Sel Braille Pan Left
21B Sel Braille Pan Right
21C Sel Braille Rocker Up
21D Sel Braille Rocker Down
21E Sel Braille Rocker Press
page 59 Lighting And Illumination
1 CA LampArray
2 CL LampArrayAttributesReport
3 SV,DV LampCount
4 SV BoundingBoxWidthInMicrometers
5 SV BoundingBoxHeightInMicrometers
6 SV BoundingBoxDepthInMicrometers
7 SV LampArrayKind
8 SV MinUpdateIntervalInMicroseconds
20 CL LampAttributesRequestReport
21 SV,DV LampId
22 CL LampAttributesResponseReport
23 DV PositionXInMicrometers
24 DV PositionYInMicrometers
25 DV PositionZInMicrometers
26 DV LampPurposes
27 DV UpdateLatencyInMicroseconds
28 DV RedLevelCount
29 DV GreenLevelCount
2A DV BlueLevelCount
2B DV IntensityLevelCount
2C DV IsProgrammable
2D DV InputBinding
50 CL LampMultiUpdateReport
51 DV RedUpdateChannel
52 DV GreenUpdateChannel
53 DV BlueUpdateChannel
54 DV IntensityUpdateChannel
55 DV LampUpdateFlags
60 CL LampRangeUpdateReport
61 DV LampIdStart
62 DV LampIdEnd
70 CL LampArrayControlReport
71 DV AutonomousMode
page 80 Monitor
1 CA Monitor Control
2 SV EDID Information
3 SV VDIF Information
4 SV VESA Version
page 81 Monitor Enumerated
* Sel Enum
page 82 VESA Virtual Controls
1 DV Degauss
10 DV Brightness
12 DV Contrast
16 DV Red Video Gain
18 DV Green Video Gain
1A DV Blue Video Gain
1C DV Focus
20 DV Horizontal Position
22 DV Horizontal Size
24 DV Horizontal Pincushion
26 DV Horizontal Pincushion Balance
28 DV Horizontal Misconvergence
2A DV Horizontal Linearity
2C DV Horizontal Linearity Balance
30 DV Vertical Position
32 DV Vertical Size
34 DV Vertical Pincushion
36 DV Vertical Pincushion Balance
38 DV Vertical Misconvergence
3A DV Vertical Linearity
3C DV Vertical Linearity Balance
40 DV Parallelogram Distortion (Key Balance)
42 DV Trapezoidal Distortion (Key)
44 DV Tilt (Rotation)
46 DV Top Corner Distortion Control
48 DV Top Corner Distortion Balance
4A DV Bottom Corner Distortion Control
4C DV Bottom Corner Distortion Balance
56 DV Horizontal Moiré
58 DV Vertical Moiré
5E NAry Input Level Select
60 NAry Input Source Select
6C DV Red Video Black Level
6E DV Green Video Black Level
70 DV Blue Video Black Level
A2 NAry Auto Size Center
A4 NAry Polarity Horizontal Synchronization
A6 NAry Polarity Vertical Synchronization
A8 NAry Synchronization Type
AA NAry Screen Orientation
AC DV Horizontal Frequency
AE DV Vertical Frequency
B0 NAry Settings
CA NAry On Screen Display
D4 NAry Stereo Mode
page 84 Power
1 SV iName
2 CL Present Status
3 CL Changed Status
4 CA UPS
5 CA Power Supply
10 CP Battery System
11 SV Battery System Id
12 CP Battery
13 SV Battery Id
14 CP Charger
15 SV Charger Id
16 CP Power Converter
17 SV Power Converter Id
18 CP Outlet System
19 SV Outlet System Id
1A CP Input
1B SV Input Id
1C CP Output
1D SV Output Id
1E CP Flow
1F SV Flow Id
20 CP Outlet
21 SV Outlet Id
22 CL,CP Gang
23 SV Gang Id
24 CL,CP Power Summary
25 SV Power Summary Id
30 DV Voltage
31 DV Current
32 DV Frequency
33 DV Apparent Power
34 DV Active Power
35 DV Percent Load
36 DV Temperature
37 DV Humidity
38 DV Bad Count
40 SV,DV Config Voltage
41 SV,DV Config Current
42 SV,DV Config Frequency
43 SV,DV Config Apparent Power
44 SV,DV Config Active Power
45 SV,DV Config Percent Load
46 SV,DV Config Temperature
47 SV,DV Config Humidity
50 DV Switch On Control
51 DV Switch Off Control
52 DV Toggle Control
53 DV Low Voltage Transfer
54 DV High Voltage Transfer
55 DV Delay Before Reboot
56 DV Delay Before Startup
57 DV Delay Before Shutdown
58 DV Test
59 DV Module Reset
5A DV Audible Alarm Control
60 DF Present
61 DF Good
62 DF Internal Failure
63 DF Voltag Out Of Range
64 DF Frequency Out Of Range
65 DF Overload
66 DF Over Charged
67 DF Over Temperature
68 DF Shutdown Requested
69 DF Shutdown Imminent
6B DF Switch On/Off
6C DF Switchable
6D DF Used
6E DF Boost
6F DF Buck
70 DF Initialized
71 DF Tested
72 DF Awaiting Power
73 DF Communication Lost
FD SV iManufacturer
FE SV iProduct
FF SV iSerialNumber
page 85 Battery System
1 CL Smart Battery Battery Mode
2 NAry Smart Battery Battery Status
3 NAry Smart Battery Alarm Warning
4 CL Smart Battery Charger Mode
5 CL Smart Battery Charger Status
6 CL Smart Battery Charger Spec Info
7 CL Smart Battery Selector State
8 CL Smart Battery Selector Presets
9 CL Smart Battery Selector Info
10 DV Optional Mfg Function 1
11 DV Optional Mfg Function 2
12 DV Optional Mfg Function 3
13 DV Optional Mfg Function 4
14 DV Optional Mfg Function 5
15 DF Connection To SM Bus
16 DF Output Connection
17 DF Charger Connection
18 DF Battery Insertion
19 DF Use Next
1A DF OK To Use
1B DF Battery Supported
1C DF Selector Revision
1D DF Charging Indicator
28 DV Manufacturer Access
29 DV Remaining Capacity Limit
2A DV Remaining Time Limit
2B DV At Rate
2C DV Capacity Mode
2D DV Broadcast To Charger
2E DV Primary Battery
2F DV Charge Controller
40 Sel Terminate Charge
41 Sel Terminate Discharge
42 Sel Below Remaining Capacity Limit
43 Sel Remaining Time Limit Expired
44 Sel Charging
45 Sel Discharging
46 Sel Fully Charged
47 Sel Fully Discharged
48 DF Conditioning Flag
49 DF At Rate OK
4A DV Smart Battery Error Code
4B DF Need Replacement
60 DV At Rate Time To Full
61 DV At Rate Time To Empty
62 DV Average Current
63 DV Max Error
64 DV Relative State Of Charge
65 DV Absolute State Of Charge
66 DV Remaining Capacity
67 DV Full Charge Capacity
68 DV Run Time To Empty
69 DV Average Time To Empty
6A DV Average Time To Full
6B DV Cycle Count
80 SV Battery Pack Model Level
81 SF Internal Charge Controller
82 SF Primary Battery Support
83 SV Design Capacity
84 SV Specification Info
85 SV Manufacture Date
86 SV Serial Number
87 SV iManufacturer Name
88 SV iDevice Name
89 SV iDevice Chemistry
8A SV Manufacturer Data
8B SV Rechargable
8C SV Warning Capacity Limit
8D SV Capacity Granularity 1
8E SV Capacity Granularity 2
8F SV iOEM Information
C0 DF Inhibit Charge
C1 DF Enable Polling
C2 DF Reset To Zero
D0 DV AC Present
D1 DV Battery Present
D2 DV Power Fail
D3 DV Alarm Inhibited
D4 DV Thermistor Under Range
D5 DV Thermistor Hot
D6 DV Thermistor Cold
D7 DV Thermistor Over Range
D8 DV Voltage Out Of Range
D9 DV Current Out Of Range
DA DV Current Not Regulated
DB DV Voltage Not Regulated
DC DV Master Mode
F0 SF Charger Selector Support
F1 SV Charger Spec
F2 SF Level 2
F3 SF Level 3
page 8C Barcode Scanner
1 CA Barcode Badge Reader
2 CA Barcode Scanner
3 CA Dumb Bar Code Scanner
4 CA Cordless Scanner Base
5 CA Bar Code Scanner Cradle
10 CL Attribute Report
11 CL Settings Report
12 CL Scanned Data Report
13 CL Raw Scanned Data Report
14 CL Trigger Report
15 CL Status Report
16 CL UPC/EAN Control Report
17 CL EAN 2/3 Label Control Report
18 CL Code 39 Control Report
19 CL Interleaved 2 of 5 Control Report
1A CL Standard 2 of 5 Control Report
1B CL MSI Plessey Control Report
1C CL Codabar Control Report
1D CL Code 128 Control Report
1E CL Misc 1D Control Report
1F CL 2D Control Report
30 SF Aiming/Pointer Mode
31 SF Bar Code Present Sensor
32 SF Class 1A Laser
33 SF Class 2 Laser
34 SF Heater Present
35 SF Contact Scanner
36 SF Electronic Article Surveillance Notification
37 SF Constant Electronic Article Surveillance
38 SF Error Indication
39 SF Fixed Beeper
3A SF Good Decode Indication
3B SF Hands Free Scanning
3C SF Intrinsically Safe
3D SF Klasse Eins Laser
3E SF Long Range Scanner
3F SF Mirror Speed Control
40 SF Not On File Indication
41 SF Programmable Beeper
42 SF Triggerless
43 SF Wand
44 SF Water Resistant
45 SF Multi-Range Scanner
46 SF Proximity Sensor
4D DF Fragment Decoding
4E DV Scanner Read Confidence
4F NAry Data Prefix
50 Sel Prefix AIMI
51 Sel Prefix None
52 Sel Prefix Proprietary
55 DV Active Time
56 DF Aiming Laser Pattern
57 OOC Bar Code Present
58 OOC Beeper State
59 DV Laser On Time
5A OOC Laser State
5B DV Lockout Time
5C OOC Motor State
5D DV Motor Timeout
5E DF Power On Reset Scanner
5F DF Prevent Read of Barcodes
60 DF Initiate Barcode Read
61 OOC Trigger State
62 NAry Trigger Mode
63 Sel Trigger Mode Blinking Laser On
64 Sel Trigger Mode Continuous Laser On
65 Sel Trigger Mode Laser on while Pulled
66 Sel Trigger Mode Laser stays on after release
6D DF Commit Parameters to NVM
6E DF Parameter Scanning
6F OOC Parameters Changed
70 DF Set parameter default values
75 OOC Scanner In Cradle
76 OOC Scanner In Range
7A DV Aim Duration
7B DV Good Read Lamp Duration
7C DV Good Read Lamp Intensity
7D DF Good Read LED
7E DV Good Read Tone Frequency
7F DV Good Read Tone Length
80 DV Good Read Tone Volume
82 DF No Read Message
83 DV Not on File Volume
84 DF Powerup Beep
85 DF Sound Error Beep
86 DF Sound Good Read Beep
87 DF Sound Not On File Beep
88 NAry Good Read When to Write
89 Sel GRWTI After Decode
8A Sel GRWTI Beep/Lamp after transmit
8B Sel GRWTI No Beep/Lamp use at all
91 DF Bookland EAN
92 DF Convert EAN 8 to 13 Type
93 DF Convert UPC A to EAN-13
94 DF Convert UPC-E to A
95 DF EAN-13
96 DF EAN-8
97 DF EAN-99 128 Mandatory
98 DF EAN-99 P5/128 Optional
99 DF Enable EAN Two Label
9A DF UPC/EAN
9B DF UPC/EAN Coupon Code
9C DV UPC/EAN Periodicals
9D DF UPC-A
9E DF UPC-A with 128 Mandatory
9F DF UPC-A with 128 Optional
A0 DF UPC-A with P5 Optional
A1 DF UPC-E
A2 DF UPC-E1
A9 NAry Periodical
AA Sel Periodical Auto-Discriminate +2
AB Sel Periodical Only Decode with +2
AC Sel Periodical Ignore +2
AD Sel Periodical Auto-Discriminate +5
AE Sel Periodical Only Decode with +5
AF Sel Periodical Ignore +5
B0 NAry Check
B1 Sel Check Disable Price
B2 Sel Check Enable 4 digit Price
B3 Sel Check Enable 5 digit Price
B4 Sel Check Enable European 4 digit Price
B5 Sel Check Enable European 5 digit Price
B7 DF EAN Two Label
B8 DF EAN Three Label
B9 DV EAN 8 Flag Digit 1
BA DV EAN 8 Flag Digit 2
BB DV EAN 8 Flag Digit 3
BC DV EAN 13 Flag Digit 1
BD DV EAN 13 Flag Digit 2
BE DV EAN 13 Flag Digit 3
BF DF Add EAN 2/3 Label Definition
C0 DF Clear all EAN 2/3 Label Definitions
C3 DF Codabar
C4 DF Code 128
C7 DF Code 39
C8 DF Code 93
C9 DF Full ASCII Conversion
CA DF Interleaved 2 of 5
CB DF Italian Pharmacy Code
CC DF MSI/Plessey
CD DF Standard 2 of 5 IATA
CE DF Standard 2 of 5
D3 DF Transmit Start/Stop
D4 DF Tri-Optic
D5 DF UCC/EAN-128
D6 NAry Check Digit
D7 Sel Check Digit Disable
D8 Sel Check Digit Enable Interleaved 2 of 5 OPCC
D9 Sel Check Digit Enable Interleaved 2 of 5 USS
DA Sel Check Digit Enable Standard 2 of 5 OPCC
DB Sel Check Digit Enable Standard 2 of 5 USS
DC Sel Check Digit Enable One MSI Plessey
DD Sel Check Digit Enable Two MSI Plessey
DE Sel Check Digit Codabar Enable
DF Sel Check Digit Code 39 Enable
F0 NAry Transmit Check Digit
F1 Sel Disable Check Digit Transmit
F2 Sel Enable Check Digit Transmit
FB DV Symbology Identifier 1
FC DV Symbology Identifier 2
FD DV Symbology Identifier 3
FE DV Decoded Data
FF DF Decode Data Continued
100 DV Bar Space Data
101 DV Scanner Data Accuracy
102 NAry Raw Data Polarity
103 Sel Polarity Inverted Bar Code
104 Sel Polarity Normal Bar Code
106 DV Minimum Length to Decode
107 DV Maximum Length to Decode
108 DV Discrete Length to Decode 1
109 DV Discrete Length to Decode 2
10A NAry Data Length Method
10B Sel DL Method Read any
10C Sel DL Method Check in Range
10D Sel DL Method Check for Discrete
110 DF Aztec Code
111 DF BC412
112 DF Channel Code
113 DF Code 16
114 DF Code 32
115 DF Code 49
116 DF Code One
117 DF Colorcode
118 DF Data Matrix
119 DF MaxiCode
11A DF MicroPDF
11B DF PDF-417
11C DF PosiCode
11D DF QR Code
11E DF SuperCode
11F DF UltraCode
120 DF USD-5 (Slug Code)
121 DF VeriCode
page 8D Scales
1 CA Scales
20 CL Scale Device
21 NAry Scale Class
22 Sel Scale Class I Metric
23 Sel Scale Class II Metric
24 Sel Scale Class III Metric
25 Sel Scale Class IIIL Metric
26 Sel Scale Class IV Metric
27 Sel Scale Class III English
28 Sel Scale Class IIIL English
29 Sel Scale Class IV English
2A Sel Scale Class Generic
30 CL Scale Attribute Report
31 CL Scale Control Report
32 CL Scale Data Report
33 CL Scale Status Report
34 CL Scale Weight Limit Report
35 CL Scale Statistics Report
40 DV Data Weight
41 DV Data Scaling
50 CL Weight Unit
51 Sel Weight Unit Milligram
52 Sel Weight Unit Gram
53 Sel Weight Unit Kilogram
54 Sel Weight Unit Carats
55 Sel Weight Unit Taels
56 Sel Weight Unit Grains
57 Sel Weight Unit Pennyweights
58 Sel Weight Unit Metric Ton
59 Sel Weight Unit Avoir Ton
5A Sel Weight Unit Troy Ounce
5B Sel Weight Unit Ounce
5C Sel Weight Unit Pound
60 DV Calibration Count
61 DV Re-Zero Count
70 NAry Scale Status
71 Sel Scale Status Fault
72 Sel Scale Status Stable at Center of Zero
73 Sel Scale Status In Motion
74 Sel Scale Status Weight Stable
75 Sel Scale Status Under Zero
76 Sel Scale Status Over Weight Limit
77 Sel Scale Status Requires Calibration
78 Sel Scale Status Requires Rezeroing
80 OOC Zero Scale
81 OOC Enforced Zero Return
page 8E Magnetic Stripe Reader
1 CA MSR Device Read-Only
11 DV Track 1 Length
12 DV Track 2 Length
13 DV Track 3 Length
14 DV Track JIS Length
20 SF,DF,DV Track Data
21 SF,DF,DV Track 1 Data
22 SF,DF,DV Track 2 Data
23 SF,DF,DV Track 3 Data
24 SF,DF,DV Track JIS Data
page 90 Camera Control
20 OSC Camera Auto-focus
21 OSC Camera Shutter
page 91 Arcade
1 CA General Purpose IO Card
2 CA Coin Door
3 CA Watchdog Timer
30 DV General Purpose Analog Input State
31 DV General Purpose Digital Input State
32 DV General Purpose Optical Input State
33 DV General Purpose Digital Output State
34 DV Number of Coin Doors
35 DV Coin Drawer Drop Count
36 OOC Coin Drawer Start
37 OOC Coin Drawer Service
38 OOC Coin Drawer Tilt
39 OOC Coin Door Test
40 OOC Coin Door Lockout
41 DV Watchdog Timeout
42 NAry Watchdog Action
43 Sel Watchdog Reboot
44 Sel Watchdog Restart
45 DV Alarm Input
46 OOC Coin Door Counter
47 DV I/O Direction Mapping
48 DV Set I/O Direction Mapping
49 DV Extended Optical Input State
4A DV Pin Pad Input State
4B DV Pin Pad Status
4C OOC Pin Pad Output
4D DV Pin Pad Command
page F1D0 FIDO Alliance
1 CA U2F Authenticator Device
20 DV Input Report Data
21 DV Output Report Data`;
