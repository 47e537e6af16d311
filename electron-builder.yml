appId: org.wirebench.app
productName: Wirebench
directories:
  output: release
  buildResources: resources
files:
  - dist/**
  - resources/firmware/*.hex
  - resources/firmware/NOTICE.md
  - resources/samples/**
  - resources/icons/256x256.png
  - LICENSE
# serialport, node-hid and koffi ship N-API binaries for every system, which a rebuild would only replace with worse ones.
npmRebuild: false
linux:
  target: dir
  executableName: wirebench
  icon: resources/icons/512x512.png
  category: Development
