<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
  <context>
    <name>fsar</name>
    <message>
      <source>Cancelled. Nothing was written.</source>
      <translation>Abgebrochen. Es wurde nichts geschrieben.</translation>
    </message>
    <message>
      <source>Cannot be read ({reason}). Check the path and its permissions, or copy the file again.</source>
      <translation>Kann nicht gelesen werden ({reason}). Prüfen Sie den Pfad und die Zugriffsrechte oder kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Cannot be written ({reason}). Choose a folder that you may write to, on a disk with free space.</source>
      <translation>Kann nicht geschrieben werden ({reason}). Wählen Sie einen Ordner mit Schreibrecht auf einem Datenträger mit freiem Speicherplatz.</translation>
    </message>
    <message>
      <source>The coordinate system cannot be used ({reason}). Assign the right one to the layer.</source>
      <translation>Das Koordinatensystem ist nicht verwendbar ({reason}). Weisen Sie dem Layer das richtige zu.</translation>
    </message>
    <message>
      <source>This is a folder or a device. Give the name of a file.</source>
      <translation>Dies ist ein Ordner oder ein Gerät. Geben Sie den Namen einer Datei an.</translation>
    </message>
    <message>
      <source>This output is also an input or another output. Choose another name.</source>
      <translation>Diese Ausgabe ist zugleich eine Eingabe oder eine andere Ausgabe. Wählen Sie einen anderen Namen.</translation>
    </message>
  </context>
</TS>
