<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
  <context>
    <name>fsar</name>
    <message>
      <source>0.07</source>
      <translation>0,07</translation>
    </message>
    <message>
      <source>0.25 cells</source>
      <translation>0,25 Zellen</translation>
    </message>
    <message>
      <source>0.3 cells or 0.2 m; 2 cells without height polynomials</source>
      <translation>0,3 Zellen oder 0,2 m; 2 Zellen ohne Höhenpolynome</translation>
    </message>
    <message>
      <source>0.3 dB</source>
      <translation>0,3 dB</translation>
    </message>
    <message>
      <source>0.3 rad</source>
      <translation>0,3 rad</translation>
    </message>
    <message>
      <source>0.3 samples</source>
      <translation>0,3 Pixel</translation>
    </message>
    <message>
      <source>0.5 cells</source>
      <translation>0,5 Zellen</translation>
    </message>
    <message>
      <source>0.5 dB</source>
      <translation>0,5 dB</translation>
    </message>
    <message>
      <source>0.5 m</source>
      <translation>0,5 m</translation>
    </message>
    <message>
      <source>1 file</source>
      <translation>1 Datei</translation>
    </message>
    <message>
      <source>1 m</source>
      <translation>1 m</translation>
    </message>
    <message>
      <source>1.5°</source>
      <translation>1,5°</translation>
    </message>
    <message>
      <source>25 %</source>
      <translation>25 %</translation>
    </message>
    <message>
      <source>A GeoTIFF in the geometry of the input.</source>
      <translation>Ein GeoTIFF in der Geometrie der Eingabe.</translation>
    </message>
    <message>
      <source>A GeoTIFF of bytes, where 255 is no-data.</source>
      <translation>Ein GeoTIFF aus Bytes, in dem 255 der Leerwert ist.</translation>
    </message>
    <message>
      <source>A GeoTIFF of heights in metres that overlays the SLC.</source>
      <translation>Ein GeoTIFF mit Höhen in Metern, deckungsgleich mit dem SLC.</translation>
    </message>
    <message>
      <source>A GeoTIFF of the coherence, from 0 to 1.</source>
      <translation>Ein GeoTIFF der Kohärenz, von 0 bis 1.</translation>
    </message>
    <message>
      <source>A GeoTIFF of the flattened phase in radians, from -π to π.</source>
      <translation>Ein GeoTIFF der reduzierten Phase im Bogenmaß, von -π bis π.</translation>
    </message>
    <message>
      <source>A GeoTIFF on the map, in decibels.</source>
      <translation>Ein GeoTIFF in Kartengeometrie, in Dezibel.</translation>
    </message>
    <message>
      <source>A GeoTIFF on the map, with all bands of the input.</source>
      <translation>Ein GeoTIFF in Kartengeometrie, mit allen Kanälen der Eingabe.</translation>
    </message>
    <message>
      <source>A GeoTIFF that overlays the SLC, with all bands of the input.</source>
      <translation>Ein GeoTIFF mit allen Kanälen der Eingabe, deckungsgleich mit dem SLC.</translation>
    </message>
    <message>
      <source>A GeoTIFF with a band for each height.</source>
      <translation>Ein GeoTIFF mit einem Kanal je Höhe.</translation>
    </message>
    <message>
      <source>A GeoTIFF with a band for each pass and polarisation.</source>
      <translation>Ein GeoTIFF mit einem Kanal je Überflug und Polarisation.</translation>
    </message>
    <message>
      <source>A GeoTIFF with a band for each polarisation.</source>
      <translation>Ein GeoTIFF mit einem Kanal je Polarisation.</translation>
    </message>
    <message>
      <source>A GeoTIFF with named bands.</source>
      <translation>Ein GeoTIFF mit benannten Kanälen.</translation>
    </message>
    <message>
      <source>A GeoTIFF with the heights of the lowest, the strongest and the highest peak, in metres. On the map, it is empty where the swath ends below the highest height, or above the lowest. Narrower limits fill it.</source>
      <translation>Ein GeoTIFF mit den Höhen des untersten, des stärksten und des obersten Maximums, in Metern. Auf der Karte ist es dort leer, wo der Streifen unter der größten Höhe oder über der kleinsten endet. Engere Grenzen füllen es.</translation>
    </message>
    <message>
      <source>A GeoTIFF with three bands of beta-0 amplitude.</source>
      <translation>Ein GeoTIFF mit drei Kanälen der Beta-0-Amplitude.</translation>
    </message>
    <message>
      <source>A cell covers {down} × {across} samples of the SLC.</source>
      <translation>Eine Zelle umfasst {down} × {across} Pixel des SLC.</translation>
    </message>
    <message>
      <source>A column such as the crop. Plots with the same value share a colour and a legend entry.</source>
      <translation>Eine Spalte wie die Feldfrucht. Probeflächen mit gleichem Wert teilen sich Farbe und Legendeneintrag.</translation>
    </message>
    <message>
      <source>A damaged pass is reported, and the others are measured. The rows of a plot lie on each other on the map, and the Temporal Controller steps through their dates.</source>
      <translation>Ein beschädigter Überflug wird gemeldet, die übrigen werden gemessen. Die Zeilen einer Probefläche liegen auf der Karte übereinander; die Zeitsteuerung geht ihre Aufnahmedaten durch.</translation>
    </message>
    <message>
      <source>A delivered slant-range file, a result of this plugin, or your own raster of the same shape as the SLC.</source>
      <translation>Eine gelieferte Datei in Schrägsicht, ein Ergebnis dieser Erweiterung oder ein eigenes Raster mit den Abmessungen des SLC.</translation>
    </message>
    <message>
      <source>A geometry cannot be used ({reason}). Repair it with Fix Geometries.</source>
      <translation>Eine Geometrie ist nicht verwendbar ({reason}). Korrigieren Sie sie mit „Geometrien reparieren“.</translation>
    </message>
    <message>
      <source>A geometry is of the type {kind}. Give WKB, a Shapely geometry or None.</source>
      <translation>Eine Geometrie hat den Typ {kind}. Geben Sie WKB, eine Shapely-Geometrie oder None an.</translation>
    </message>
    <message>
      <source>A product, flight or campaign folder</source>
      <translation>Ein Produkt-, Flug- oder Kampagnenordner</translation>
    </message>
    <message>
      <source>A radar sees a treetop nearer than its trunk, by about the tree's height. With a model of the canopy's surface, crowns move to where they stand. Voids in the model give no-data.</source>
      <translation>Ein Radar sieht einen Wipfel näher als den Stamm, etwa um die Höhe des Baums. Mit einem Oberflächenmodell des Kronendachs rücken die Kronen an ihren Standort. Lücken im Modell ergeben Leerwerte.</translation>
    </message>
    <message>
      <source>A raster of the geoid's height above the ellipsoid, in metres. Use it for heights in a national datum, as most lidar is, or if the grid of EGM96 or EGM2008 is not installed.</source>
      <translation>Ein Raster der Geoidhöhe über dem Ellipsoid, in Metern. Verwenden Sie es für Höhen in einem nationalen Höhensystem, wie bei den meisten Lidardaten, oder wenn das Gitter von EGM96 oder EGM2008 nicht installiert ist.</translation>
    </message>
    <message>
      <source>A raster whose coordinate system, extent and cells the output takes, so that the two match cell by cell. Use it instead of a coordinate system and a cell size.</source>
      <translation>Ein Raster, dessen Koordinatensystem, Ausdehnung und Zellen die Ausgabe übernimmt, sodass beide Zelle für Zelle passen. Es ersetzt Koordinatensystem und Zellgröße.</translation>
    </message>
    <message>
      <source>A scene needs at least 16 rows and columns, and a presumming of at least 1.</source>
      <translation>Eine Szene braucht mindestens 16 Zeilen und Spalten und ein Presumming von mindestens 1.</translation>
    </message>
    <message>
      <source>A shapefile cannot mix points, lines and polygons. End the name with .gpkg.</source>
      <translation>Ein Shapefile kann Punkte, Linien und Polygone nicht mischen. Verwenden Sie die Endung .gpkg.</translation>
    </message>
    <message>
      <source>A tomogram needs at least 3 passes with the master, but {count} can be used. Each secondary needs its slc_coreg, pha_dem and kz. Copy what is missing, and read the warnings.</source>
      <translation>Ein Tomogramm braucht samt Master mindestens 3 Überflüge, aber nur {count} sind verwendbar. Jeder weitere Überflug braucht sein slc_coreg, pha_dem und kz. Kopieren Sie, was fehlt, und lesen Sie die Warnungen.</translation>
    </message>
    <message>
      <source>A warning counts the features in shadow or layover, where image and map do not match one to one.</source>
      <translation>Eine Warnung zählt die Objekte in Schatten oder Layover, wo Bild und Karte einander nicht eindeutig entsprechen.</translation>
    </message>
    <message>
      <source>A web page with each figure, its limit and what to do. It holds no image data and no absolute path, so you can attach it to a bug report.</source>
      <translation>Eine Webseite mit jedem Messwert, seiner Grenze und dem, was zu tun ist. Sie enthält weder Bilddaten noch absolute Pfade, sodass Sie sie einem Fehlerbericht beilegen können.</translation>
    </message>
    <message>
      <source>A web page with each plot's backscatter over time, which works without a network. It needs the Python package plotly.</source>
      <translation>Eine Webseite mit der Rückstreuung jeder Probefläche im Zeitverlauf, die ohne Netz funktioniert. Sie braucht das Python-Paket plotly.</translation>
    </message>
    <message>
      <source>Above product (m)</source>
      <translation>Über Produkt (m)</translation>
    </message>
    <message>
      <source>Across the swath, the vertical resolution is {0:.1f} to {1:.1f} m, and the height of ambiguity {2:.0f} to {3:.0f} m.</source>
      <translation>Über den Streifen beträgt die vertikale Auflösung {0:.1f} bis {1:.1f} m und die Mehrdeutigkeitshöhe {2:.0f} bis {3:.0f} m.</translation>
    </message>
    <message>
      <source>Add one layer that shows where the listed passes lie</source>
      <translation>Einen Layer hinzufügen, der die Lage der aufgeführten Überflüge zeigt</translation>
    </message>
    <message>
      <source>Add to Project</source>
      <translation>Zum Projekt hinzufügen</translation>
    </message>
    <message>
      <source>Added to every height, for example to remove a known bias.</source>
      <translation>Wird zu jeder Höhe addiert, etwa um einen bekannten systematischen Fehler auszugleichen.</translation>
    </message>
    <message>
      <source>Adds the mean backscatter, coherence, phase or other value of each field plot to its attributes.</source>
      <translation>Ergänzt die Attribute jeder Probefläche um ihre mittlere Rückstreuung, Kohärenz, Phase oder einen anderen Wert.</translation>
    </message>
    <message>
      <source>Algorithms</source>
      <translation>Algorithmen</translation>
    </message>
    <message>
      <source>All passes in {folder}</source>
      <translation>Alle Überflüge in {folder}</translation>
    </message>
    <message>
      <source>Alpha</source>
      <translation>Alpha</translation>
    </message>
    <message>
      <source>Amplitude</source>
      <translation>Amplitude</translation>
    </message>
    <message>
      <source>Amplitude, full resolution</source>
      <translation>Amplitude, volle Auflösung</translation>
    </message>
    <message>
      <source>Amplitude, geocoded</source>
      <translation>Amplitude, geokodiert</translation>
    </message>
    <message>
      <source>An elevation model gives no-data where it ends, and casts no shadow from beyond its edge.</source>
      <translation>Wo ein Höhenmodell endet, entstehen Leerwerte, und von jenseits seines Randes wirft es keinen Schatten.</translation>
    </message>
    <message>
      <source>An slc, slc_coreg, amp, ampgeo or mlookgeo file, or an earlier result of this algorithm.</source>
      <translation>Eine slc-, slc_coreg-, amp-, ampgeo- oder mlookgeo-Datei oder ein früheres Ergebnis dieses Algorithmus.</translation>
    </message>
    <message>
      <source>An slc_coreg file from the INF folder, under its delivered name. Its master is found by itself.</source>
      <translation>Eine slc_coreg-Datei aus dem Ordner INF, unter ihrem gelieferten Namen. Ihr Master wird automatisch gefunden.</translation>
    </message>
    <message>
      <source>Angle</source>
      <translation>Winkel</translation>
    </message>
    <message>
      <source>Anisotropy</source>
      <translation>Anisotropie</translation>
    </message>
    <message>
      <source>Another pass of the same geometry will do as `product`.</source>
      <translation>Als `product` genügt auch ein anderer Überflug mit derselben Geometrie.</translation>
    </message>
    <message>
      <source>Antenna pattern</source>
      <translation>Antennendiagramm</translation>
    </message>
    <message>
      <source>Antenna phase centre</source>
      <translation>Antennenphasenzentrum</translation>
    </message>
    <message>
      <source>Any raster in slant range or on the map: an slc or amp file, calibrated backscatter, coherence, phase, a polarimetric result, or heights.</source>
      <translation>Ein beliebiges Raster in Schrägsicht oder auf der Karte: eine slc- oder amp-Datei, kalibrierte Rückstreuung, Kohärenz, Phase, ein polarimetrisches Ergebnis oder Höhen.</translation>
    </message>
    <message>
      <source>Apply F-SAR Name and Style</source>
      <translation>F-SAR-Namen und -Stil anwenden</translation>
    </message>
    <message>
      <source>Attitude</source>
      <translation>Fluglage</translation>
    </message>
    <message>
      <source>Auto</source>
      <translation>Auto</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Automatic (as the file says, else the ellipsoid)</source>
      <translation>Automatisch (laut Datei, sonst Ellipsoid)</translation>
    </message>
    <message>
      <source>Auxiliary</source>
      <translation>Hilfsdaten</translation>
    </message>
    <message>
      <source>Average</source>
      <translation>Mittelwert</translation>
    </message>
    <message>
      <source>Azimuth</source>
      <translation>Azimut</translation>
    </message>
    <message>
      <source>Azimuth index</source>
      <translation>Azimutindex</translation>
    </message>
    <message>
      <source>Azimuth index, ellipsoidal grid</source>
      <translation>Azimutindex, ellipsoidisches Gitter</translation>
    </message>
    <message>
      <source>Azimuth index, lon/lat</source>
      <translation>Azimutindex, Länge/Breite</translation>
    </message>
    <message>
      <source>Azimuth lookup table</source>
      <translation>Lookup-Tabelle für Azimut</translation>
    </message>
    <message>
      <source>Azimuth per height, linear</source>
      <translation>Azimut je Höhe, linear</translation>
    </message>
    <message>
      <source>Azimuth per height, quadratic</source>
      <translation>Azimut je Höhe, quadratisch</translation>
    </message>
    <message>
      <source>Back</source>
      <translation>Zurück</translation>
    </message>
    <message>
      <source>Backscatter</source>
      <translation>Rückstreuung</translation>
    </message>
    <message>
      <source>Backscatter and analysis</source>
      <translation>Rückstreuung und Analyse</translation>
    </message>
    <message>
      <source>Backscatter convention</source>
      <translation>Rückstreumaß</translation>
    </message>
    <message>
      <source>Backscatter map</source>
      <translation>Rückstreukarte</translation>
    </message>
    <message>
      <source>Backscatter over time</source>
      <translation>Rückstreuung im Zeitverlauf</translation>
    </message>
    <message>
      <source>Band</source>
      <translation>Band</translation>
    </message>
    <message>
      <source>Band {band} of {name} has no lookup tables to place the plots with. Copy its GTC from the delivery.</source>
      <translation>Band {band} von {name} hat keine Lookup-Tabellen, um die Probeflächen zu verorten. Kopieren Sie sein GTC aus der Lieferung.</translation>
    </message>
    <message>
      <source>Baseline</source>
      <translation>Basislinie</translation>
    </message>
    <message>
      <source>Baseline error</source>
      <translation>Basislinienfehler</translation>
    </message>
    <message>
      <source>Beam centre to zero Doppler</source>
      <translation>Keulenmitte zu Null-Doppler</translation>
    </message>
    <message>
      <source>Beta-0</source>
      <translation>Beta-0</translation>
    </message>
    <message>
      <source>Beta-0 (uncorrected brightness)</source>
      <translation>Beta-0 (unkorrigierte Helligkeit)</translation>
    </message>
    <message>
      <source>Beta-0 by height</source>
      <translation>Beta-0 nach Höhe</translation>
    </message>
    <message>
      <source>Beta-0 in decibels (beta0_db)</source>
      <translation>Beta-0 in Dezibel (beta0_db)</translation>
    </message>
    <message>
      <source>Beta-0, complex or as amplitude (slc)</source>
      <translation>Beta-0, komplex oder als Amplitude (slc)</translation>
    </message>
    <message>
      <source>Bilinear</source>
      <translation>Bilinear</translation>
    </message>
    <message>
      <source>Blue</source>
      <translation>Blau</translation>
    </message>
    <message>
      <source>Brings a map raster, such as land cover or biomass, into the radar's own geometry.</source>
      <translation>Überträgt ein Kartenraster, etwa Landbedeckung oder Biomasse, in die Radargeometrie.</translation>
    </message>
    <message>
      <source>Brings points, lines or polygons, such as field plots, into the radar's own geometry.</source>
      <translation>Überträgt Punkte, Linien oder Polygone, etwa Probeflächen, in die Radargeometrie.</translation>
    </message>
    <message>
      <source>By Height</source>
      <translation>Höhenprofil</translation>
    </message>
    <message>
      <source>By default, that of the product's geocoded images.</source>
      <translation>Standardmäßig das der geokodierten Bilder des Produkts.</translation>
    </message>
    <message>
      <source>By default, the one that most passes have.</source>
      <translation>Standard ist das der meisten Überflüge.</translation>
    </message>
    <message>
      <source>C band (6 cm)</source>
      <translation>C-Band (6 cm)</translation>
    </message>
    <message>
      <source>Calibrate backscatter</source>
      <translation>Rückstreuung kalibrieren</translation>
    </message>
    <message>
      <source>Calibrated phase</source>
      <translation>Kalibrierte Phase</translation>
    </message>
    <message>
      <source>Calibrates an SLC to gamma-0 in decibels and puts it on the map, both on your own heights.</source>
      <translation>Kalibriert ein SLC zu Gamma-0 in Dezibel und bringt es auf die Karte, beides mit Ihren eigenen Höhen.</translation>
    </message>
    <message>
      <source>Calibrates an SLC to sigma-0 in decibels and puts it on the map, in one step.</source>
      <translation>Kalibriert ein SLC zu Sigma-0 in Dezibel und geokodiert es, in einem Schritt.</translation>
    </message>
    <message>
      <source>Campaign</source>
      <translation>Kampagne</translation>
    </message>
    <message>
      <source>Campaign, flight or pass</source>
      <translation>Kampagne, Flug oder Überflug</translation>
    </message>
    <message>
      <source>Can run: {names}.</source>
      <translation>Ausführbar: {names}.</translation>
    </message>
    <message>
      <source>Cancelled. Nothing was written.</source>
      <translation>Abgebrochen. Es wurde nichts geschrieben.</translation>
    </message>
    <message>
      <source>Cannot be changed, because it is open elsewhere or write-protected. Close it in other programs, remove its layers from QGIS, or choose another name.</source>
      <translation>Lässt sich nicht ändern, weil die Datei anderswo geöffnet oder schreibgeschützt ist. Schließen Sie sie in anderen Programmen, entfernen Sie ihre Layer aus QGIS oder wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>Cannot be opened as a GeoPackage ({reason}), so no layer can be added. Choose another file.</source>
      <translation>Lässt sich nicht als GeoPackage öffnen ({reason}), daher kann kein Layer hinzugefügt werden. Wählen Sie eine andere Datei.</translation>
    </message>
    <message>
      <source>Cannot be opened as a vector layer. Check the path.</source>
      <translation>Kann nicht als Vektorlayer geöffnet werden. Prüfen Sie den Pfad.</translation>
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
      <source>Cannot run, for lack of {files}: {names}.</source>
      <translation>Nicht ausführbar mangels {files}: {names}.</translation>
    </message>
    <message>
      <source>Capon (sharper, but not calibrated)</source>
      <translation>Capon (schärfer, aber nicht kalibriert)</translation>
    </message>
    <message>
      <source>Capon's power by height</source>
      <translation>Capon-Leistung nach Höhe</translation>
    </message>
    <message>
      <source>Capon's power depends on the looks and on phase errors. Measure power with Fourier.</source>
      <translation>Die Leistung nach Capon hängt von den Looks und von Phasenfehlern ab. Messen Sie die Leistung mit Fourier.</translation>
    </message>
    <message>
      <source>Capon's power falls by many decibels with few looks or small phase errors. Use it only to look.</source>
      <translation>Die Leistung nach Capon sinkt bei wenigen Looks oder kleinen Phasenfehlern um viele Dezibel. Verwenden Sie sie nur zum Ansehen.</translation>
    </message>
    <message>
      <source>Cell size (metres for UTM)</source>
      <translation>Zellgröße (Meter bei UTM)</translation>
    </message>
    <message>
      <source>Change</source>
      <translation>Änderung</translation>
    </message>
    <message>
      <source>Change Between Two Dates</source>
      <translation>Änderung zwischen zwei Terminen</translation>
    </message>
    <message>
      <source>Change from {before} to {after}</source>
      <translation>Änderung von {before} bis {after}</translation>
    </message>
    <message>
      <source>Chart</source>
      <translation>Diagramm</translation>
    </message>
    <message>
      <source>Check of an F-SAR delivery</source>
      <translation>Prüfung einer F-SAR-Lieferung</translation>
    </message>
    <message>
      <source>Check product</source>
      <translation>Produkt prüfen</translation>
    </message>
    <message>
      <source>Check too that `dem` covers them, and what its heights are measured from.</source>
      <translation>Prüfen Sie auch, ob `dem` sie abdeckt und worauf sich dessen Höhen beziehen.</translation>
    </message>
    <message>
      <source>Chirp replica</source>
      <translation>Chirp-Replika</translation>
    </message>
    <message>
      <source>Choose Over Time, By Height or Slice, and click on the map.</source>
      <translation>Wählen Sie oben eine Ansicht, und klicken Sie in die Karte.</translation>
    </message>
    <message>
      <source>Choose What to Load…</source>
      <translation>Zu ladende Daten wählen…</translation>
    </message>
    <message>
      <source>Choose a folder</source>
      <translation>Ordner wählen</translation>
    </message>
    <message>
      <source>Choose a folder. To try things out, use Raster ▸ F-SAR ▸ Create Sample Product.</source>
      <translation>Wählen Sie einen Ordner. Zum Ausprobieren: Raster ▸ F-SAR ▸ Beispielprodukt erzeugen.</translation>
    </message>
    <message>
      <source>Choose one of its bands: {bands}.</source>
      <translation>Wählen Sie eines der vorhandenen Bänder: {bands}.</translation>
    </message>
    <message>
      <source>Click along a line on the map, and right-click to draw its slice.</source>
      <translation>Klicken Sie auf der Karte eine Linie entlang. Ein Rechtsklick zeichnet ihren Schnitt.</translation>
    </message>
    <message>
      <source>Click on the map to draw that place's backscatter over time.</source>
      <translation>Klicken Sie auf die Karte, um die Rückstreuung dieses Orts im Zeitverlauf zu zeichnen.</translation>
    </message>
    <message>
      <source>Click on the map to draw that place's vertical profile.</source>
      <translation>Klicken Sie auf die Karte, um das Höhenprofil dieses Orts zu zeichnen.</translation>
    </message>
    <message>
      <source>Cloud-Optimized GeoTIFF</source>
      <translation>Cloud-optimiertes GeoTIFF</translation>
    </message>
    <message>
      <source>Co-polar coherence</source>
      <translation>Kopolare Kohärenz</translation>
    </message>
    <message>
      <source>Co-polar phase</source>
      <translation>Kopolare Phase</translation>
    </message>
    <message>
      <source>Coherence</source>
      <translation>Kohärenz</translation>
    </message>
    <message>
      <source>Coherence and interferometric phase</source>
      <translation>Kohärenz und interferometrische Phase</translation>
    </message>
    <message>
      <source>Coherence between HH and VV</source>
      <translation>Kohärenz zwischen HH und VV</translation>
    </message>
    <message>
      <source>Coherence is near 1 where the two passes saw the same, and falls over tall vegetation, water and change. The phase is that of master × conj(secondary), less the delivered topographic and flat-earth phase; the log names what was subtracted. Few looks overestimate low coherence.</source>
      <translation>Die Kohärenz liegt nahe 1, wo beide Überflüge dasselbe gesehen haben, und sinkt über hoher Vegetation, Wasser und Veränderungen. Die Phase ist die von Master × conj(Sekundärbild), abzüglich der gelieferten topografischen Phase und Flat-Earth-Phase; das Protokoll nennt, was abgezogen wurde. Mit wenigen Looks wird niedrige Kohärenz überschätzt.</translation>
    </message>
    <message>
      <source>Coherency matrix T3</source>
      <translation>Kohärenzmatrix T3</translation>
    </message>
    <message>
      <source>Colour Composite of Three Dates</source>
      <translation>Farbkomposit aus drei Terminen</translation>
    </message>
    <message>
      <source>Colour composite</source>
      <translation>Farbkomposit</translation>
    </message>
    <message>
      <source>Colour composite, full resolution</source>
      <translation>Farbkomposit, volle Auflösung</translation>
    </message>
    <message>
      <source>Colour composite, geocoded</source>
      <translation>Farbkomposit, geokodiert</translation>
    </message>
    <message>
      <source>Colour the chart by</source>
      <translation>Diagramm einfärben nach</translation>
    </message>
    <message>
      <source>Colours</source>
      <translation>Farben</translation>
    </message>
    <message>
      <source>Column with the radius</source>
      <translation>Spalte mit dem Radius</translation>
    </message>
    <message>
      <source>Combines the polarisations of a pass into a colour image in slant range.</source>
      <translation>Kombiniert die Polarisationen eines Überflugs zu einem Farbbild in Schrägsicht.</translation>
    </message>
    <message>
      <source>Comes from a time series, but its bands have lost the names of their passes. Use the original.</source>
      <translation>Stammt aus einer Zeitreihe, aber die Kanäle haben die Namen ihrer Überflüge verloren. Verwenden Sie das Original.</translation>
    </message>
    <message>
      <source>Comes from a tomogram, in which each height of a cell lies at another place, so this would misplace it. Run tomogram (Tomogram) again: with `spacing` or `grid` for the map, and without for slant range.</source>
      <translation>Stammt aus einem Tomogramm, in dem jede Höhe einer Zelle an einem anderen Ort liegt, und läge daher falsch. Führen Sie tomogram (Tomogramm) erneut aus: für die Karte mit `spacing` oder `grid`, für die Schrägsicht ohne.</translation>
    </message>
    <message>
      <source>Commonest class (mode)</source>
      <translation>Häufigste Klasse (Modus)</translation>
    </message>
    <message>
      <source>Compares the images of two passes, in slant range: a coregistered SLC, and that of the master pass that it was aligned with.</source>
      <translation>Vergleicht die Bilder zweier Überflüge in Schrägsicht: ein koregistriertes SLC und das des Master-Überflugs, auf den es ausgerichtet wurde.</translation>
    </message>
    <message>
      <source>Comparison</source>
      <translation>Vergleich</translation>
    </message>
    <message>
      <source>Composite</source>
      <translation>Komposit</translation>
    </message>
    <message>
      <source>Coordinate system</source>
      <translation>Koordinatensystem</translation>
    </message>
    <message>
      <source>Coordinate systems need the Python package pyproj, which cannot be loaded ({reason}). Install python3-pyproj with the OSGeo4W setup or your system's package manager, and restart QGIS.</source>
      <translation>Koordinatensysteme brauchen das Python-Paket pyproj, das sich nicht laden lässt ({reason}). Installieren Sie python3-pyproj mit dem OSGeo4W-Setup oder der Paketverwaltung Ihres Systems und starten Sie QGIS neu.</translation>
    </message>
    <message>
      <source>Copy GTC and RGI again from one try. Test positions on a corner reflector or a road.</source>
      <translation>Kopieren Sie GTC und RGI erneut aus derselben Prozessierung. Prüfen Sie die Lage an einem Winkelreflektor oder einer Straße.</translation>
    </message>
    <message>
      <source>Copy GTC-LUT again. Meanwhile the plugin inverts sr2geo, and warns.</source>
      <translation>Kopieren Sie GTC-LUT erneut. Bis dahin invertiert das Plugin sr2geo und warnt.</translation>
    </message>
    <message>
      <source>Copy GTC-LUT and RGI-TRACK again from one try. Until they agree, use no DEM of your own.</source>
      <translation>Kopieren Sie GTC-LUT und RGI-TRACK erneut aus derselben Prozessierung. Verwenden Sie kein eigenes Höhenmodell, bis beide übereinstimmen.</translation>
    </message>
    <message>
      <source>Copy RGI-TRACK, RGI-RDP and GTC-LUT again from one pass and try.</source>
      <translation>Kopieren Sie RGI-TRACK, RGI-RDP und GTC-LUT erneut aus demselben Überflug und derselben Prozessierung.</translation>
    </message>
    <message>
      <source>Copy Row</source>
      <translation>Zeile kopieren</translation>
    </message>
    <message>
      <source>Copy Value</source>
      <translation>Wert kopieren</translation>
    </message>
    <message>
      <source>Copy as Picture</source>
      <translation>Als Bild kopieren</translation>
    </message>
    <message>
      <source>Copy as Table</source>
      <translation>Als Tabelle kopieren</translation>
    </message>
    <message>
      <source>Copy the file again. Calibrating with a DEM computes a new incidence.</source>
      <translation>Kopieren Sie die Datei erneut. Das Kalibrieren mit einem Höhenmodell berechnet einen neuen Einfallswinkel.</translation>
    </message>
    <message>
      <source>Copy the missing files from the delivery, and delete what is left of the download.</source>
      <translation>Kopieren Sie die fehlenden Dateien aus der Lieferung, und löschen Sie die Reste des Downloads.</translation>
    </message>
    <message>
      <source>Copy the missing files from the delivery.</source>
      <translation>Kopieren Sie die fehlenden Dateien aus der Lieferung.</translation>
    </message>
    <message>
      <source>Copy the named files again, from the same try as the others.</source>
      <translation>Kopieren Sie die genannten Dateien erneut, aus derselben Prozessierung wie die übrigen.</translation>
    </message>
    <message>
      <source>Copy the named files again.</source>
      <translation>Kopieren Sie die genannten Dateien erneut.</translation>
    </message>
    <message>
      <source>Coregistered SLC</source>
      <translation>Koregistriertes SLC</translation>
    </message>
    <message>
      <source>Coregistered SLC, offset</source>
      <translation>Koregistriertes SLC, Offset</translation>
    </message>
    <message>
      <source>Covariance matrix C3</source>
      <translation>Kovarianzmatrix C3</translation>
    </message>
    <message>
      <source>Create Sample Product…</source>
      <translation>Beispielprodukt erzeugen…</translation>
    </message>
    <message>
      <source>Create sample product</source>
      <translation>Beispielprodukt erzeugen</translation>
    </message>
    <message>
      <source>Cubic</source>
      <translation>Kubisch</translation>
    </message>
    <message>
      <source>Curvature correction</source>
      <translation>Krümmungskorrektur</translation>
    </message>
    <message>
      <source>DEM</source>
      <translation>DEM</translation>
    </message>
    <message>
      <source>DEM, full resolution</source>
      <translation>DEM, volle Auflösung</translation>
    </message>
    <message>
      <source>DLR may process a pass several times, and calls each version a try.</source>
      <translation>Das DLR kann einen Überflug mehrmals prozessieren und nennt jede Version „Try“.</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>Datum</translation>
    </message>
    <message>
      <source>Decibels</source>
      <translation>Dezibel</translation>
    </message>
    <message>
      <source>Decibels are for maps and reports. Choose power if you will average or add the values yourself.</source>
      <translation>Dezibel eignen sich für Karten und Berichte. Wählen Sie Leistung, wenn Sie die Werte selbst mitteln oder addieren.</translation>
    </message>
    <message>
      <source>Declares XML entities that are long or nested. Copy the file again.</source>
      <translation>Deklariert lange oder geschachtelte XML-Entitäten. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Decomposition</source>
      <translation>Zerlegung</translation>
    </message>
    <message>
      <source>Details</source>
      <translation>Details</translation>
    </message>
    <message>
      <source>Distance (m)</source>
      <translation>Strecke (m)</translation>
    </message>
    <message>
      <source>Do not compare a DEM in the local frame with slantdem, or allow for the difference.</source>
      <translation>Vergleichen Sie kein Höhenmodell im lokalen System mit slantdem, oder berücksichtigen Sie den Unterschied.</translation>
    </message>
    <message>
      <source>Do not mix the two in one analysis. Make your maps from the SLC.</source>
      <translation>Mischen Sie beide nicht in einer Auswertung. Erstellen Sie Ihre Karten aus dem SLC.</translation>
    </message>
    <message>
      <source>Does not have the shape and the geometry of {other}. Choose the file that goes with it.</source>
      <translation>Hat nicht die Abmessungen und die Geometrie von {other}. Wählen Sie die dazugehörige Datei.</translation>
    </message>
    <message>
      <source>Does not hold the amplitudes that its name promises. Copy it again.</source>
      <translation>Enthält nicht die Amplituden, die der Name verspricht. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Does not hold what its name says. Copy the file again.</source>
      <translation>Enthält nicht, was der Name angibt. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Does not lie on the grid of {other}. Copy all lookup tables again from one delivery.</source>
      <translation>Liegt nicht auf dem Gitter von {other}. Kopieren Sie alle Lookup-Tabellen erneut aus derselben Lieferung.</translation>
    </message>
    <message>
      <source>Does not say where its picture belongs. Copy the file again.</source>
      <translation>Gibt nicht an, wo das Bild liegt. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Does not tell which F-SAR product it belongs to. Set `product`.</source>
      <translation>Lässt sich keinem F-SAR-Produkt zuordnen. Geben Sie `product` an.</translation>
    </message>
    <message>
      <source>Double bounce</source>
      <translation>Zweifachreflexion</translation>
    </message>
    <message>
      <source>Double bounce, volume and surface (Freeman-Durden)</source>
      <translation>Zweifachreflexion, Volumen und Oberfläche (Freeman-Durden)</translation>
    </message>
    <message>
      <source>Draw Points</source>
      <translation>Punkte zeichnen</translation>
    </message>
    <message>
      <source>Draw Polygons (right-click to finish)</source>
      <translation>Polygone zeichnen (Rechtsklick schließt ab)</translation>
    </message>
    <message>
      <source>Drawn points</source>
      <translation>Gezeichnete Punkte</translation>
    </message>
    <message>
      <source>Drawn polygons</source>
      <translation>Gezeichnete Polygone</translation>
    </message>
    <message>
      <source>Draws where the aircraft flew, and the straight reference track that the image was computed for.</source>
      <translation>Zeichnet, wo das Flugzeug geflogen ist, und die gerade Referenzspur, für die das Bild berechnet wurde.</translation>
    </message>
    <message>
      <source>Drop a campaign's folder on the map first</source>
      <translation>Ziehen Sie zuerst den Ordner einer Kampagne auf die Karte</translation>
    </message>
    <message>
      <source>Each band is the beta-0 from within about one vertical resolution of its height.</source>
      <translation>Jeder Kanal ist das Beta-0 aus etwa einer vertikalen Auflösungszelle um seine Höhe.</translation>
    </message>
    <message>
      <source>Each cell of the model is placed by its own height, so a canopy lands where the radar sees it. Use it to compare lidar with heights from interferometry. A tomogram counts from the product's heights instead: trace the model over its slice in the Profile panel.</source>
      <translation>Jede Zelle des Modells wird nach ihrer eigenen Höhe platziert, sodass ein Kronendach dort liegt, wo das Radar es sieht. So können Sie Lidar mit Höhen aus der Interferometrie vergleichen. Ein Tomogramm zählt dagegen ab den Höhen des Produkts: Zeichnen Sie das Modell im Bedienfeld Profil über seinen Schnitt.</translation>
    </message>
    <message>
      <source>Each cell sums the power and the lit area of the surface that stands in it.</source>
      <translation>Jede Zelle summiert die Leistung und die beleuchtete Fläche der Oberfläche, die in ihr steht.</translation>
    </message>
    <message>
      <source>Each cell's matrix is the mean of about {count:.0f} independent looks.</source>
      <translation>Die Matrix jeder Zelle ist das Mittel aus etwa {count:.0f} unabhängigen Looks.</translation>
    </message>
    <message>
      <source>Each comparison is ok, a problem, or skipped for a stated reason. A problem does not make the run fail: PROBLEMS counts them.</source>
      <translation>Jeder Vergleich ist in Ordnung, ein Problem, oder er entfällt aus einem genannten Grund. Ein Problem lässt den Lauf nicht scheitern: PROBLEMS zählt sie.</translation>
    </message>
    <message>
      <source>Each file that was examined opens and has its full length.</source>
      <translation>Jede geprüfte Datei lässt sich öffnen und hat ihre volle Länge.</translation>
    </message>
    <message>
      <source>Each pass is mapped as Backscatter map does it. The bands run by time and then by polarisation, and are named like 2024-06-13 24simfsr0101 HV. Statistics per plot measures all dates at once.</source>
      <translation>Jeder Überflug wird wie in „Rückstreukarte“ abgebildet. Die Kanäle sind nach Zeit und dann nach Polarisation geordnet und heißen etwa 2024-06-13 24simfsr0101 HV. „Statistik je Probefläche“ misst alle Termine auf einmal.</translation>
    </message>
    <message>
      <source>Each point is measured as a circle of this radius on the ground.</source>
      <translation>Jeder Punkt wird als Kreis mit diesem Radius am Boden gemessen.</translation>
    </message>
    <message>
      <source>Each point's own radius in metres. Where it is empty, the one above counts.</source>
      <translation>Der eigene Radius jedes Punkts in Metern. Wo er fehlt, gilt der obige.</translation>
    </message>
    <message>
      <source>Each raster holds data, as far down as its siblings.</source>
      <translation>Jedes Raster enthält Daten, und zwar so weit wie die zugehörigen Raster.</translation>
    </message>
    <message>
      <source>Easting index</source>
      <translation>Rechtswertindex</translation>
    </message>
    <message>
      <source>Either the copy is damaged, or the plugin reads this delivery wrongly. If a fresh copy gives the same, please attach this page to an issue in the tracker of the site where you got the plugin.</source>
      <translation>Entweder ist die Kopie beschädigt, oder das Plugin liest diese Lieferung falsch. Wenn eine neue Kopie dasselbe ergibt, hängen Sie diese Seite bitte an eine Meldung im Issue-Tracker der Website an, von der Sie das Plugin haben.</translation>
    </message>
    <message>
      <source>Elevation model</source>
      <translation>Höhenmodell</translation>
    </message>
    <message>
      <source>Elevation model to slant range</source>
      <translation>Höhenmodell in Schrägsicht übertragen</translation>
    </message>
    <message>
      <source>Ellipsoidal height (m)</source>
      <translation>Ellipsoidhöhe (m)</translation>
    </message>
    <message>
      <source>Empty folders: {names}.</source>
      <translation>Leere Ordner: {names}.</translation>
    </message>
    <message>
      <source>Enable the F-SAR plugin to load this pass.</source>
      <translation>Aktivieren Sie die F-SAR-Erweiterung, um diesen Überflug zu laden.</translation>
    </message>
    <message>
      <source>Enable the Processing plugin in the plugin manager, and try again.</source>
      <translation>Aktivieren Sie „Processing“ (Verarbeitung) in der Erweiterungsverwaltung und versuchen Sie es erneut.</translation>
    </message>
    <message>
      <source>Entropy</source>
      <translation>Entropie</translation>
    </message>
    <message>
      <source>Entropy tells how mixed the scattering is, and alpha its kind. Freeman-Durden gives the power of each kind. The matrices have nine bands. Phase and coherence between HH and VV need no other polarisation.</source>
      <translation>Die Entropie sagt, wie gemischt die Streuung ist, und Alpha, von welcher Art. Freeman-Durden liefert die Leistung jeder Art. Die Matrizen haben neun Kanäle. Phase und Kohärenz zwischen HH und VV brauchen keine weitere Polarisation.</translation>
    </message>
    <message>
      <source>Entropy, anisotropy and alpha</source>
      <translation>Entropie, Anisotropie und Alpha</translation>
    </message>
    <message>
      <source>Every conversion between beta-0, sigma-0 and gamma-0. At 45°, a degree is 0.15 dB of gamma-0.</source>
      <translation>Jede Umrechnung zwischen Beta-0, Sigma-0 und Gamma-0. Bei 45° macht ein Grad 0,15 dB in Gamma-0 aus.</translation>
    </message>
    <message>
      <source>Every sample of the real tracks, with GPS time, attitude in degrees, and the deviation from the reference track and the summed baseline error in metres. A pass has tens of thousands.</source>
      <translation>Jeder Messpunkt der realen Flugspuren, mit GPS-Zeit, Fluglage in Grad sowie der Abweichung von der Referenzspur und dem summierten Basislinienfehler in Metern. Ein Überflug hat Zehntausende davon.</translation>
    </message>
    <message>
      <source>Extent</source>
      <translation>Ausdehnung</translation>
    </message>
    <message>
      <source>F-SAR Manual</source>
      <translation>F-SAR-Handbuch</translation>
    </message>
    <message>
      <source>F-SAR Parameters</source>
      <translation>F-SAR-Parameter</translation>
    </message>
    <message>
      <source>F-SAR Profile</source>
      <translation>F-SAR-Profil</translation>
    </message>
    <message>
      <source>F-SAR Slant-Range View</source>
      <translation>F-SAR-Schrägsichtfenster</translation>
    </message>
    <message>
      <source>F-SAR Toolbar</source>
      <translation>F-SAR-Werkzeugleiste</translation>
    </message>
    <message>
      <source>F-SAR airborne radar</source>
      <translation>F-SAR-Flugzeugradar</translation>
    </message>
    <message>
      <source>F-SAR for QGIS {version}. Figures come from windows spread over each scene, not from every sample.</source>
      <translation>F-SAR für QGIS {version}. Die Messwerte stammen aus Fenstern, die über jede Szene verteilt sind, nicht aus allen Pixeln.</translation>
    </message>
    <message>
      <source>Features drawn over the SLC or another slant-range layer of this product.</source>
      <translation>Objekte, die über dem SLC oder einem anderen Schrägsicht-Layer dieses Produkts gezeichnet wurden.</translation>
    </message>
    <message>
      <source>Features in slant range</source>
      <translation>Objekte in Schrägsicht</translation>
    </message>
    <message>
      <source>Features lie on the product's own heights, unless you give an elevation model or use their Z.</source>
      <translation>Die Objekte liegen auf den Höhen des Produkts, sofern Sie kein Höhenmodell angeben und nicht ihre Z-Werte verwenden.</translation>
    </message>
    <message>
      <source>Features need a list of geometries, and a mapping from names to columns.</source>
      <translation>Features brauchen eine Liste von Geometrien und eine Zuordnung von Namen zu Spalten.</translation>
    </message>
    <message>
      <source>Features on the map</source>
      <translation>Objekte in Kartengeometrie</translation>
    </message>
    <message>
      <source>Figure</source>
      <translation>Messwert</translation>
    </message>
    <message>
      <source>Files compared: {count}.</source>
      <translation>Verglichene Dateien: {count}.</translation>
    </message>
    <message>
      <source>Filter by pass, site, date, band or component</source>
      <translation>Nach Überflug, Gebiet, Datum, Band oder Komponente filtern</translation>
    </message>
    <message>
      <source>Fits the grid of no geocoded image, so it is not put on the map. See it in the parameter panel.</source>
      <translation>Passt zum Gitter keines geokodierten Bildes und kommt daher nicht auf die Karte. Sie finden es im Parameterfenster.</translation>
    </message>
    <message>
      <source>Fixpoint</source>
      <translation>Fixpunkt</translation>
    </message>
    <message>
      <source>Flat-earth phase</source>
      <translation>Flat-Earth-Phase</translation>
    </message>
    <message>
      <source>Flattened gamma-0</source>
      <translation>Geländekorrigiertes Gamma-0</translation>
    </message>
    <message>
      <source>Flattened phase</source>
      <translation>Reduzierte Phase</translation>
    </message>
    <message>
      <source>Flight</source>
      <translation>Flug</translation>
    </message>
    <message>
      <source>Flight tracks</source>
      <translation>Flugspuren</translation>
    </message>
    <message>
      <source>Flip the Image Where It Is Mirrored Against the Map</source>
      <translation>Bild spiegeln, wenn es gegenüber der Karte seitenverkehrt ist</translation>
    </message>
    <message>
      <source>Folder</source>
      <translation>Ordner</translation>
    </message>
    <message>
      <source>Folder That Holds the Missing F-SAR Data</source>
      <translation>Ordner mit den fehlenden F-SAR-Daten</translation>
    </message>
    <message>
      <source>Folder for the Sample Product (about 200 MB)</source>
      <translation>Ordner für das Beispielprodukt (etwa 200 MB)</translation>
    </message>
    <message>
      <source>Folders</source>
      <translation>Ordner</translation>
    </message>
    <message>
      <source>Follow the Map</source>
      <translation>Der Karte folgen</translation>
    </message>
    <message>
      <source>Footprint</source>
      <translation>Umriss</translation>
    </message>
    <message>
      <source>Footprints</source>
      <translation>Umrisse</translation>
    </message>
    <message>
      <source>Footprints of {campaign}</source>
      <translation>Umrisse von {campaign}</translation>
    </message>
    <message>
      <source>For a raster that another tool has cropped: the row of the SLC at which it begins, from 0.</source>
      <translation>Für ein Raster, das ein anderes Programm zugeschnitten hat: die Zeile des SLC, bei der es beginnt, ab 0.</translation>
    </message>
    <message>
      <source>For a raster that another tool has multilooked: how many rows of the SLC make one of its rows. The input's looks and offsets replace its geotransform.</source>
      <translation>Für ein Raster, dessen Looks ein anderes Programm gemittelt hat: wie viele Zeilen des SLC eine seiner Zeilen ergeben. Looks und Versatz der Eingabe ersetzen ihre Geotransformation.</translation>
    </message>
    <message>
      <source>For a time series, each plot has a row for each date and polarisation, with the columns pass_id, date and polarisation.</source>
      <translation>Bei einer Zeitreihe hat jede Probefläche eine Zeile je Termin und Polarisation, mit den Spalten pass_id, date und polarisation.</translation>
    </message>
    <message>
      <source>For each output cell, the column of the SLC that it shows. Whole numbers are sample centres.</source>
      <translation>Für jede Ausgabezelle die Spalte des SLC, die sie zeigt. Ganze Zahlen sind Pixelmitten.</translation>
    </message>
    <message>
      <source>For each output cell, the row of the SLC that it shows. Whole numbers are sample centres.</source>
      <translation>Für jede Ausgabezelle die Zeile des SLC, die sie zeigt. Ganze Zahlen sind Pixelmitten.</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>Format</translation>
    </message>
    <message>
      <source>Found one product.</source>
      <translation>Ein Produkt gefunden.</translation>
    </message>
    <message>
      <source>Found {count} products. Check what you want to load.</source>
      <translation>{count} Produkte gefunden. Kreuzen Sie an, was Sie laden möchten.</translation>
    </message>
    <message>
      <source>Fourier (calibrated power)</source>
      <translation>Fourier (kalibrierte Leistung)</translation>
    </message>
    <message>
      <source>Fourier gives calibrated power. Capon is sharper, but its decibels are unreliable and not to be measured. Peaks are where the radar scatters most, and not the heights of the ground and the trees.</source>
      <translation>Fourier liefert kalibrierte Leistung. Capon ist schärfer, aber seine Dezibel sind unzuverlässig und nicht zum Messen geeignet. Maxima liegen dort, wo das Radar am stärksten gestreut wird, und sind nicht die Höhen von Boden und Bäumen.</translation>
    </message>
    <message>
      <source>Freeman-Durden decomposition</source>
      <translation>Freeman-Durden-Zerlegung</translation>
    </message>
    <message>
      <source>Freeman-Durden loads with double bounce in red, volume in green and surface in blue. Entropy and alpha have the same colours: alpha runs from blue at 0° to red at 90°, and entropy from 0 to 1 adds green.</source>
      <translation>Freeman-Durden wird mit Zweifachreflexion in Rot, Volumen in Grün und Oberfläche in Blau geladen. Entropie und Alpha haben dieselben Farben: Alpha läuft von Blau bei 0° bis Rot bei 90°, und die Entropie von 0 bis 1 fügt Grün hinzu.</translation>
    </message>
    <message>
      <source>Frequency band</source>
      <translation>Frequenzband</translation>
    </message>
    <message>
      <source>From</source>
      <translation>Von</translation>
    </message>
    <message>
      <source>From one band to the next. A smaller step does not improve the vertical resolution.</source>
      <translation>Von einem Kanal zum nächsten. Ein kleinerer Schritt verbessert die vertikale Auflösung nicht.</translation>
    </message>
    <message>
      <source>GDAL before 3.4.2 cannot store the names of {count} bands. Choose fewer, or update QGIS.</source>
      <translation>GDAL vor 3.4.2 kann die Namen von {count} Kanälen nicht speichern. Wählen Sie weniger, oder aktualisieren Sie QGIS.</translation>
    </message>
    <message>
      <source>Gamma-0</source>
      <translation>Gamma-0</translation>
    </message>
    <message>
      <source>Gamma-0 (for forest)</source>
      <translation>Gamma-0 (für Wald)</translation>
    </message>
    <message>
      <source>Gamma-0 as amplitude (amp)</source>
      <translation>Gamma-0 als Amplitude (amp)</translation>
    </message>
    <message>
      <source>Gamma-0 in decibels (gamma0_db)</source>
      <translation>Gamma-0 in Dezibel (gamma0_db)</translation>
    </message>
    <message>
      <source>Gamma-0, always terrain-flattened</source>
      <translation>Gamma-0, stets geländekorrigiert</translation>
    </message>
    <message>
      <source>GeoTIFF, as in newer deliveries</source>
      <translation>GeoTIFF, wie in neueren Lieferungen</translation>
    </message>
    <message>
      <source>Geocode</source>
      <translation>Geokodieren</translation>
    </message>
    <message>
      <source>Geocoded</source>
      <translation>Geokodiert</translation>
    </message>
    <message>
      <source>Geocoding heights</source>
      <translation>Höhen der Geokodierung</translation>
    </message>
    <message>
      <source>Geocoding parameters</source>
      <translation>Geokodierungsparameter</translation>
    </message>
    <message>
      <source>Geoid</source>
      <translation>Geoid</translation>
    </message>
    <message>
      <source>Get the sr2geo3d_* tables of this pass.</source>
      <translation>Beschaffen Sie die Tabellen sr2geo3d_* dieses Überflugs.</translation>
    </message>
    <message>
      <source>Give the folder that the sample is to be written into.</source>
      <translation>Geben Sie den Ordner an, in den das Beispiel geschrieben werden soll.</translation>
    </message>
    <message>
      <source>Give the master pass. The passes that were coregistered to it are found by themselves, also in other flights. The log names them, and tells the vertical resolution and the height of ambiguity. A band holds the beta-0 from within about one vertical resolution of its height.</source>
      <translation>Geben Sie den Master-Überflug an. Die auf ihn koregistrierten Überflüge werden von selbst gefunden, auch in anderen Flügen. Das Protokoll nennt sie, die vertikale Auflösung und die Mehrdeutigkeitshöhe. Ein Kanal enthält das Beta-0 aus etwa einer vertikalen Auflösungszelle um seine Höhe.</translation>
    </message>
    <message>
      <source>Give the name of a file.</source>
      <translation>Geben Sie den Namen einer Datei an.</translation>
    </message>
    <message>
      <source>Give the result's heights above</source>
      <translation>Höhenbezug des Ergebnisses</translation>
    </message>
    <message>
      <source>Gives the coordinate system and the cells itself. Leave out either it, or `crs` and `spacing`.</source>
      <translation>Gibt Koordinatensystem und Zellen selbst vor. Lassen Sie entweder dies oder `crs` und `spacing` weg.</translation>
    </message>
    <message>
      <source>Gives the height of your elevation model at each sample of the SLC.</source>
      <translation>Liefert die Höhe Ihres Höhenmodells an jedem Pixel des SLC.</translation>
    </message>
    <message>
      <source>Goes with neither `dem` nor `target`=gamma0_flat. Leave one out.</source>
      <translation>Passt weder zu `dem` noch zu `target`=gamma0_flat. Lassen Sie eines weg.</translation>
    </message>
    <message>
      <source>Green</source>
      <translation>Grün</translation>
    </message>
    <message>
      <source>HH and VV</source>
      <translation>HH und VV</translation>
    </message>
    <message>
      <source>HH shows more of the ground, and HV more of the canopy. By default, HH if it is there.</source>
      <translation>HH zeigt mehr vom Boden, HV mehr vom Kronendach. Vorgabe ist HH, falls vorhanden.</translation>
    </message>
    <message>
      <source>HH, VV, and HV or VH</source>
      <translation>HH, VV und HV oder VH</translation>
    </message>
    <message>
      <source>Has a quotation mark that is not closed. Save it again from the spreadsheet.</source>
      <translation>Enthält ein Anführungszeichen, das nicht geschlossen wird. Speichern Sie die Datei erneut aus der Tabellenkalkulation.</translation>
    </message>
    <message>
      <source>Has changed or gone since this lazy raster was made. Make it again.</source>
      <translation>Wurde geändert oder entfernt, seit dieses LazyRaster entstand. Erzeugen Sie es neu.</translation>
    </message>
    <message>
      <source>Has neither the height tables sr2geo3d_* nor the reference track (reftr_* or refgeom_*) from which they can be derived. Copy GTC-LUT or RGI-TRACK from the delivery.</source>
      <translation>Hat weder die Höhentabellen sr2geo3d_* noch die Referenzspur (reftr_* oder refgeom_*), aus der sie sich ableiten lassen. Kopieren Sie GTC-LUT oder RGI-TRACK aus der Lieferung.</translation>
    </message>
    <message>
      <source>Has no SLC of its own, and no slc_coreg. Copy its RGI or its INF from the delivery.</source>
      <translation>Hat weder ein eigenes SLC noch ein slc_coreg. Kopieren Sie RGI oder INF aus der Lieferung.</translation>
    </message>
    <message>
      <source>Has no column {name}. Set `colour_field` to one of {columns}.</source>
      <translation>Hat keine Spalte {name}. Setzen Sie `colour_field` auf eine von {columns}.</translation>
    </message>
    <message>
      <source>Has no column {name}. Set `radius_field` to one of {columns}.</source>
      <translation>Hat keine Spalte {name}. Setzen Sie `radius_field` auf eine von {columns}.</translation>
    </message>
    <message>
      <source>Has no columns of coordinates. Head them lon and lat, and give degrees in WGS 84.</source>
      <translation>Hat keine Koordinatenspalten. Nennen Sie die Spalten lon und lat und geben Sie Grad in WGS 84 an.</translation>
    </message>
    <message>
      <source>Has no coordinate system on the Earth. Assign it in QGIS, or put a .prj file beside a table.</source>
      <translation>Hat kein Koordinatensystem auf der Erde. Weisen Sie es in QGIS zu, oder legen Sie eine .prj-Datei neben eine Tabelle.</translation>
    </message>
    <message>
      <source>Has no data in about the last {share} % of its rows, but {other} has. Copy it again.</source>
      <translation>Hat etwa in den letzten {share} % der Zeilen keine Daten, {other} dagegen schon. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Has no fixpoint, which defines the local frame. Restore RGI-TRACK, or set `frame` to ellipsoid.</source>
      <translation>Hat keinen Fixpunkt, der das lokale Bezugssystem festlegt. Stellen Sie RGI-TRACK wieder her oder setzen Sie `frame` auf ellipsoid.</translation>
    </message>
    <message>
      <source>Has no height tables sr2geo3d_*, and its parameters lack {names} to derive them from the track. Copy GTC-LUT or the pp_*.xml files of RGI-RDP from the delivery.</source>
      <translation>Hat keine Höhentabellen sr2geo3d_*, und in den Parametern fehlt {names}, um sie aus der Referenzspur abzuleiten. Kopieren Sie GTC-LUT oder die Dateien pp_*.xml von RGI-RDP aus der Lieferung.</translation>
    </message>
    <message>
      <source>Has no heights within `extent`, which lies in the swath. Choose a DEM that covers it.</source>
      <translation>Hat keine Höhen innerhalb von `extent`, obwohl der Ausschnitt im Streifen liegt. Wählen Sie ein DEM, das ihn abdeckt.</translation>
    </message>
    <message>
      <source>Has no known coordinate system on the Earth. Give one such as EPSG:32632.</source>
      <translation>Hat kein bekanntes Koordinatensystem auf der Erde. Geben Sie eines wie EPSG:32632 an.</translation>
    </message>
    <message>
      <source>Has no layer {name}. Choose one of {layers}.</source>
      <translation>Hat keinen Layer {name}. Wählen Sie einen von {layers}.</translation>
    </message>
    <message>
      <source>Has no sample that is valid and has a usable incidence. Check the mask and the incidence file.</source>
      <translation>Hat kein gültiges Pixel mit verwendbarem Einfallswinkel. Prüfen Sie die Maske und die Einfallswinkeldatei.</translation>
    </message>
    <message>
      <source>Has no sample that is valid and lit. Check that the DEM overlaps the swath, and its heights.</source>
      <translation>Hat kein Pixel, das gültig und beleuchtet ist. Prüfen Sie, ob das Höhenmodell den Streifen überlappt, und seine Höhen.</translation>
    </message>
    <message>
      <source>Has no valid cell inside the product's swath. Check its coordinate system, extent and no-data value.</source>
      <translation>Hat keine gültige Zelle im Aufnahmestreifen des Produkts. Prüfen Sie Koordinatensystem, Ausdehnung und Leerwert.</translation>
    </message>
    <message>
      <source>Has no valid sample. Check the product's mask.</source>
      <translation>Hat kein gültiges Pixel. Prüfen Sie die Maske des Produkts.</translation>
    </message>
    <message>
      <source>Has no {kind} file in band {band}. Check the prefix and the polarisation.</source>
      <translation>Hat keine {kind}-Datei im Band {band}. Prüfen Sie das Präfix und die Polarisation.</translation>
    </message>
    <message>
      <source>Has no {name} ({title}). Copy that file from the delivery, or give the whole product's folder.</source>
      <translation>Hat keine Datei {name} ({title}). Kopieren Sie sie aus der Lieferung oder geben Sie den Ordner des ganzen Produkts an.</translation>
    </message>
    <message>
      <source>Has no {name}: it is a mosaic or holds geocoded images alone, without slant range, lookup tables or, in a mosaic, incidence. Use the whole product of a single pass.</source>
      <translation>Hat keine Daten vom Typ {name}: Es ist ein Mosaik oder enthält nur geokodierte Bilder, ohne Schrägsicht, Lookup-Tabellen und, bei einem Mosaik, Einfallswinkel. Verwenden Sie das ganze Produkt eines einzelnen Überflugs.</translation>
    </message>
    <message>
      <source>Has not the size of {other}. Copy both files again.</source>
      <translation>Hat nicht die Größe von {other}. Kopieren Sie beide Dateien erneut.</translation>
    </message>
    <message>
      <source>Has several columns of coordinates: {names}. Rename those that are not meant.</source>
      <translation>Hat mehrere Koordinatenspalten: {names}. Benennen Sie die nicht gemeinten um.</translation>
    </message>
    <message>
      <source>Has the northings of a southern UTM zone, but says north, as happens when GDAL converts a RAT file. Use the .rat, or assign EPSG:{code}.</source>
      <translation>Hat die Hochwerte einer südlichen UTM-Zone, gibt aber Nord an, wie es beim Umwandeln einer RAT-Datei mit GDAL geschieht. Verwenden Sie die .rat-Datei oder weisen Sie EPSG:{code} zu.</translation>
    </message>
    <message>
      <source>Has {count} bands, and the limit is {limit}. Extract the bands that you need.</source>
      <translation>Hat {count} Kanäle, erlaubt sind höchstens {limit}. Extrahieren Sie die benötigten Kanäle.</translation>
    </message>
    <message>
      <source>Has {count} dimensions, and an image has at most three. Choose an image file.</source>
      <translation>Hat {count} Dimensionen, ein Bild hat aber höchstens drei. Wählen Sie eine Bilddatei.</translation>
    </message>
    <message>
      <source>Has {rows} × {cols} cells, where others have {usual_rows} × {usual_cols}.</source>
      <translation>Hat {rows} × {cols} Zellen, andere dagegen {usual_rows} × {usual_cols}.</translation>
    </message>
    <message>
      <source>Has {rows} × {cols} cells, which with {down} × {across} looks do not fit the SLC's {slc_rows} × {slc_cols}. Correct `input_looks_az` and `input_looks_rg`, or for a window `input_offset_az` and `input_offset_rg`.</source>
      <translation>Hat {rows} × {cols} Zellen, die mit {down} × {across} Looks nicht zu den {slc_rows} × {slc_cols} des SLC passen. Korrigieren Sie `input_looks_az` und `input_looks_rg`, bei einem Ausschnitt auch `input_offset_az` und `input_offset_rg`.</translation>
    </message>
    <message>
      <source>Has {rows} × {cols} samples and no geotransform, but the SLC has {slc_rows} × {slc_cols}. Choose the product that it belongs to, or give it a slant-range geotransform. To geocode it, `input_looks_az` and `input_looks_rg` will do.</source>
      <translation>Hat {rows} × {cols} Pixel und keine Geotransformation, das SLC aber {slc_rows} × {slc_cols}. Wählen Sie das zugehörige Produkt oder geben Sie dem Raster eine Geotransformation in Schrägsicht. Zum Geokodieren genügen `input_looks_az` und `input_looks_rg`.</translation>
    </message>
    <message>
      <source>Has {rows} × {cols} samples and no geotransform, but the lookup tables reach {slc_rows} × {slc_cols}. Give it a slant-range geotransform, or restore the product's RGI folder.</source>
      <translation>Hat {rows} × {cols} Pixel und keine Geotransformation, die Lookup-Tabellen reichen aber bis {slc_rows} × {slc_cols}. Weisen Sie eine Geotransformation in Schrägsicht zu oder stellen Sie den Ordner RGI des Produkts wieder her.</translation>
    </message>
    <message>
      <source>Has {rows} × {cols} samples, where others have {usual_rows} × {usual_cols}.</source>
      <translation>Hat {rows} × {cols} Pixel, andere dagegen {usual_rows} × {usual_cols}.</translation>
    </message>
    <message>
      <source>Having no incidence of its own, it gets that too.</source>
      <translation>Da ein eigener Einfallswinkel fehlt, wird auch dieser übernommen.</translation>
    </message>
    <message>
      <source>Headers whose raster is missing: {names}.</source>
      <translation>Header, deren Raster fehlt: {names}.</translation>
    </message>
    <message>
      <source>Heading</source>
      <translation>Flugrichtung</translation>
    </message>
    <message>
      <source>Height</source>
      <translation>Höhe</translation>
    </message>
    <message>
      <source>Height (m)</source>
      <translation>Höhe (m)</translation>
    </message>
    <message>
      <source>Height 0 is the DEM of the flattening phase (pha_dem), which may include trees.</source>
      <translation>Höhe 0 ist das DEM der topographischen Phase (pha_dem), das Bäume enthalten kann.</translation>
    </message>
    <message>
      <source>Height 0 is the product's height at each cell, which is taken to be the DEM of pha_dem too.</source>
      <translation>Höhe 0 ist die Höhe des Produkts in jeder Zelle; es wird angenommen, dass dies auch das DEM von pha_dem ist.</translation>
    </message>
    <message>
      <source>Height error</source>
      <translation>Höhenfehler</translation>
    </message>
    <message>
      <source>Height offset in metres</source>
      <translation>Höhenversatz in Metern</translation>
    </message>
    <message>
      <source>Height step in metres</source>
      <translation>Höhenschritt in Metern</translation>
    </message>
    <message>
      <source>Heights</source>
      <translation>Höhen</translation>
    </message>
    <message>
      <source>Heights are measured from</source>
      <translation>Höhenbezug</translation>
    </message>
    <message>
      <source>Heights are taken as above the WGS84 ellipsoid.</source>
      <translation>Als Höhenbezug gilt das WGS84-Ellipsoid.</translation>
    </message>
    <message>
      <source>Heights are taken as above the geoid in {path}.</source>
      <translation>Als Höhenbezug gilt das Geoid in {path}.</translation>
    </message>
    <message>
      <source>Heights are taken as above the product's own, which may already include trees.</source>
      <translation>Als Höhenbezug gelten die Höhen des Produkts, die bereits Bäume enthalten können.</translation>
    </message>
    <message>
      <source>Heights are taken as above {datum}.</source>
      <translation>Als Höhenbezug gilt {datum}.</translation>
    </message>
    <message>
      <source>Heights can come from Z or from `dem`, not from both. Leave one out.</source>
      <translation>Die Höhen können aus Z oder aus `dem` stammen, nicht aus beiden. Lassen Sie eines weg.</translation>
    </message>
    <message>
      <source>Heights in slant range</source>
      <translation>Höhen in Schrägsicht</translation>
    </message>
    <message>
      <source>Heights more than {limit:.0f} m from the product's may be misplaced on the map.</source>
      <translation>Höhen, die mehr als {limit:.0f} m von denen des Produkts abweichen, können auf der Karte falsch liegen.</translation>
    </message>
    <message>
      <source>Heights of peaks</source>
      <translation>Höhen der Maxima</translation>
    </message>
    <message>
      <source>Heights of the ground or of the canopy's surface. A model of tree heights will do if you say that its heights are measured from the ground. It may have any coordinate system, extent and cell size.</source>
      <translation>Höhen des Bodens oder der Kronenoberfläche. Ein Modell der Baumhöhen geht auch, wenn Sie als Höhenbezug den Boden angeben. Koordinatensystem, Ausdehnung und Zellgröße sind beliebig.</translation>
    </message>
    <message>
      <source>Heights to use instead of the product's own, such as a lidar model of the canopy's surface. It may have any coordinate system, extent and cell size.</source>
      <translation>Höhen, die statt der des Produkts verwendet werden, etwa ein Lidar-Oberflächenmodell des Kronendachs. Koordinatensystem, Ausdehnung und Zellengröße sind beliebig.</translation>
    </message>
    <message>
      <source>Help</source>
      <translation>Hilfe</translation>
    </message>
    <message>
      <source>Highest height in metres</source>
      <translation>Größte Höhe in Metern</translation>
    </message>
    <message>
      <source>Holds an array of {shape} that is no usable track data. Copy the file again.</source>
      <translation>Enthält ein Array der Größe {shape}, das keine verwendbaren Flugspurdaten darstellt. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Holds decibels, not amplitudes, which are never negative. Set `input_kind` to gamma0_db if it was made from an amp, beta0_db if from an slc, or sigma0_db.</source>
      <translation>Enthält Dezibel und keine Amplituden, die nie negativ sind. Setzen Sie `input_kind` auf gamma0_db, wenn die Datei aus einer amp stammt, auf beta0_db bei einem slc, oder auf sigma0_db.</translation>
    </message>
    <message>
      <source>Holds lines, but plots must be polygons or points. Buffer these first: {names}.</source>
      <translation>Enthält Linien, aber Probeflächen müssen Polygone oder Punkte sein. Puffern Sie zuerst diese: {names}.</translation>
    </message>
    <message>
      <source>Holds more than {limit} MB of KML. Convert it to a GeoPackage.</source>
      <translation>Enthält mehr als {limit} MB KML. Wandeln Sie die Datei in ein GeoPackage um.</translation>
    </message>
    <message>
      <source>Holds no F-SAR parameters. Copy the file again from the delivery.</source>
      <translation>Enthält keine F-SAR-Parameter. Kopieren Sie die Datei erneut aus der Lieferung.</translation>
    </message>
    <message>
      <source>Holds no F-SAR product: no file is named like slc_23gabonx0706_Phh_tP01.rat. Give the folder of a pass, such as FL01/PS01/T01, or one in or above it.</source>
      <translation>Enthält kein F-SAR-Produkt: Keine Datei hat einen Namen wie slc_23gabonx0706_Phh_tP01.rat. Geben Sie den Ordner eines Überflugs an, etwa FL01/PS01/T01, oder einen darin oder darüber.</translation>
    </message>
    <message>
      <source>Holds no footprint: that needs a pp file with geo_poly, or a geocoded image. Give a whole product.</source>
      <translation>Enthält keinen Umriss: Dafür ist eine pp-Datei mit geo_poly oder ein geokodiertes Bild nötig. Geben Sie ein ganzes Produkt an.</translation>
    </message>
    <message>
      <source>Holds no layer with geometries. Choose a file of points, lines or polygons.</source>
      <translation>Enthält keinen Layer mit Geometrien. Wählen Sie eine Datei mit Punkten, Linien oder Polygonen.</translation>
    </message>
    <message>
      <source>Holds no pass with SLCs of its own. Give whole products, with their RGI.</source>
      <translation>Enthält keinen Überflug mit eigenen SLCs. Geben Sie ganze Produkte mit ihrem RGI an.</translation>
    </message>
    <message>
      <source>Holds no raster bands of its own. Choose one of its sub-datasets.</source>
      <translation>Enthält keine eigenen Rasterkanäle. Wählen Sie einen der Unterdatensätze.</translation>
    </message>
    <message>
      <source>Holds no raster that can be read inside a zip file. Unpack it.</source>
      <translation>Enthält kein Raster, das sich in einer Zip-Datei lesen lässt. Entpacken Sie sie.</translation>
    </message>
    <message>
      <source>Holds no tracks: they are in RGI-TRACK and INF-TRACK, and a mosaic has none. Check `product` and `band`.</source>
      <translation>Enthält keine Flugspuren: Sie liegen in RGI-TRACK und INF-TRACK, und ein Mosaik hat keine. Prüfen Sie `product` und `band`.</translation>
    </message>
    <message>
      <source>Holds nothing that can be shown as a layer.</source>
      <translation>Enthält nichts, was sich als Layer darstellen lässt.</translation>
    </message>
    <message>
      <source>Holds only zeros or invalid samples. Copy the file again.</source>
      <translation>Enthält nur Nullen oder ungültige Pixel. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Holds small positive values alone, as amplitudes are and decibels are not. Correct `input_kind`.</source>
      <translation>Enthält nur kleine positive Werte, wie Amplituden und anders als Dezibel. Korrigieren Sie `input_kind`.</translation>
    </message>
    <message>
      <source>Holds the layers {layers}. Name one after the path, as in {example}.</source>
      <translation>Enthält die Layer {layers}. Nennen Sie einen hinter dem Pfad, etwa {example}.</translation>
    </message>
    <message>
      <source>Holds the other kind of sample, which would be lost. Choose another folder.</source>
      <translation>Enthält die andere Art von Beispiel, die verloren ginge. Wählen Sie einen anderen Ordner.</translation>
    </message>
    <message>
      <source>Holds {count} passes, and a series at most {limit}. Choose some with `passes`.</source>
      <translation>Enthält {count} Überflüge, eine Zeitreihe fasst aber höchstens {limit}. Wählen Sie einige mit `passes`.</translation>
    </message>
    <message>
      <source>Holds {count} products in one folder: {products}. Give a file of one as `product`, such as {file}.</source>
      <translation>Enthält {count} Produkte in einem Ordner: {products}. Geben Sie eine Datei eines davon als `product` an, etwa {file}.</translation>
    </message>
    <message>
      <source>Holds {count} products: {products}. Give the folder of one as `product`.</source>
      <translation>Enthält {count} Produkte: {products}. Geben Sie den Ordner eines davon als `product` an.</translation>
    </message>
    <message>
      <source>Holds {count} rasters: {names}. Unpack it, or add one of them to QGIS and use that layer.</source>
      <translation>Enthält {count} Raster: {names}. Entpacken Sie die Datei, oder fügen Sie eines davon in QGIS hinzu und verwenden Sie diesen Layer.</translation>
    </message>
    <message>
      <source>Holds {own}, and has no incidence to convert that with. Set `target` to {own}.</source>
      <translation>Enthält {own} und hat keinen Einfallswinkel zum Umrechnen. Setzen Sie `target` auf {own}.</translation>
    </message>
    <message>
      <source>How a new cell gets its value. Automatic takes the nearest neighbour for whole numbers, which count as classes, and for complex data. Other values are averaged if a new cell covers at least four old ones, and else interpolated bilinearly. Backscatter is always averaged as power, and phase without blurring its jumps.</source>
      <translation>Wie eine neue Zelle ihren Wert erhält. Automatisch nimmt den nächsten Nachbarn für ganze Zahlen, die als Klassen gelten, und für komplexe Daten. Andere Werte werden gemittelt, wenn eine neue Zelle mindestens vier alte bedeckt, und sonst bilinear interpoliert. Rückstreuung wird stets als Leistung gemittelt, und Phase, ohne ihre Sprünge zu verwischen.</translation>
    </message>
    <message>
      <source>How many columns of the SLC make one of its columns.</source>
      <translation>Wie viele Spalten des SLC eine seiner Spalten ergeben.</translation>
    </message>
    <message>
      <source>How many columns, across the flight, make one output cell.</source>
      <translation>Wie viele Spalten, quer zur Flugrichtung, eine Ausgabezelle bilden.</translation>
    </message>
    <message>
      <source>How many rows, along the flight, are averaged. By default, the window is about square on the ground, has four independent looks for each pass, and is no smaller than a cell of the map.</source>
      <translation>Wie viele Zeilen in Flugrichtung gemittelt werden. Als Vorgabe ist das Fenster am Boden etwa quadratisch, hat vier unabhängige Looks je Überflug und ist nicht kleiner als eine Zelle der Karte.</translation>
    </message>
    <message>
      <source>How many rows, along the flight, make one output cell. More looks give less speckle and less detail.</source>
      <translation>Wie viele Zeilen, in Flugrichtung, eine Ausgabezelle bilden. Mehr Looks ergeben weniger Speckle und weniger Details.</translation>
    </message>
    <message>
      <source>If this is a canopy height model, set `heights` to ground instead.</source>
      <translation>Falls dies ein Kronenhöhenmodell ist, setzen Sie stattdessen `heights` auf ground.</translation>
    </message>
    <message>
      <source>In layover ({share:.0f} % of the circle).</source>
      <translation>Im Layover ({share:.0f} % des Kreises).</translation>
    </message>
    <message>
      <source>In shadow ({share:.0f} % of the circle).</source>
      <translation>Im Schatten ({share:.0f} % des Kreises).</translation>
    </message>
    <message>
      <source>In shadow or layover, or outside the swath or the series.</source>
      <translation>Im Schatten oder Layover, oder außerhalb des Aufnahmestreifens oder der Zeitreihe.</translation>
    </message>
    <message>
      <source>In shadow, or outside the swath or the series.</source>
      <translation>Im Schatten, oder außerhalb des Aufnahmestreifens oder der Zeitreihe.</translation>
    </message>
    <message>
      <source>In slant range</source>
      <translation>In Schrägsicht</translation>
    </message>
    <message>
      <source>In the Pauli composite, bare soil and water are blue, vegetation is green, and double bounces off trunks and walls are red. It needs the SLCs of HH, VV, and HV or VH. Geocode the result to see it on the map.</source>
      <translation>Im Pauli-Komposit sind offener Boden und Wasser blau, Vegetation grün und Zweifachreflexionen an Stämmen und Mauern rot. Es braucht die SLCs von HH, VV und HV oder VH. Geokodieren Sie das Ergebnis, um es auf der Karte zu sehen.</translation>
    </message>
    <message>
      <source>In the unit of the result's coordinate system. Larger cells have less speckle, so that smaller changes show. By default, the largest cells that a pass has.</source>
      <translation>In der Einheit des Koordinatensystems des Ergebnisses. Größere Zellen haben weniger Speckle, sodass kleinere Änderungen sichtbar werden. Standard sind die größten Zellen, die ein Überflug hat.</translation>
    </message>
    <message>
      <source>In the unit of the result's coordinate system. Larger cells have less speckle. Cell edges lie on multiples of the size, so results of different passes match. By default, the cells of the product's geocoded images.</source>
      <translation>In der Einheit des Koordinatensystems des Ergebnisses. Größere Zellen haben weniger Speckle. Die Zellränder liegen auf Vielfachen der Größe, sodass Ergebnisse verschiedener Überflüge zusammenpassen. Standard sind die Zellen der geokodierten Bilder des Produkts.</translation>
    </message>
    <message>
      <source>InSAR DEM</source>
      <translation>InSAR-DEM</translation>
    </message>
    <message>
      <source>InSAR parameters</source>
      <translation>InSAR-Parameter</translation>
    </message>
    <message>
      <source>InSAR surface model</source>
      <translation>InSAR-Oberflächenmodell</translation>
    </message>
    <message>
      <source>Incidence</source>
      <translation>Einfallswinkel</translation>
    </message>
    <message>
      <source>Index into the SLC, from 0. A whole number is the centre of a sample.</source>
      <translation>Index im SLC, ab 0. Eine ganze Zahl ist die Mitte eines Pixels.</translation>
    </message>
    <message>
      <source>Input DEM</source>
      <translation>Eingabe-DEM</translation>
    </message>
    <message>
      <source>Interferometric phase</source>
      <translation>Interferometrische Phase</translation>
    </message>
    <message>
      <source>Interferometry</source>
      <translation>Interferometrie</translation>
    </message>
    <message>
      <source>Invalid</source>
      <translation>Ungültig</translation>
    </message>
    <message>
      <source>Is a radar image or another F-SAR layer, not heights. Choose a height raster.</source>
      <translation>Ist ein Radarbild oder ein anderer F-SAR-Layer und enthält keine Höhen. Wählen Sie ein Höhenraster.</translation>
    </message>
    <message>
      <source>Is a time series, but this needs the image of one pass. Make that with backscatter (Backscatter map), or make the series again with other settings.</source>
      <translation>Ist eine Zeitreihe, hier wird aber das Bild eines Überflugs benötigt. Erzeugen Sie es mit backscatter (Rückstreukarte), oder erzeugen Sie die Zeitreihe mit anderen Einstellungen neu.</translation>
    </message>
    <message>
      <source>Is already on the map, but a raster in slant range is needed. Choose one.</source>
      <translation>Liegt bereits in Kartengeometrie vor. Wählen Sie ein Raster in Schrägsicht.</translation>
    </message>
    <message>
      <source>Is already on the map, but features in slant range are needed. Choose a layer drawn there.</source>
      <translation>Liegt bereits in Kartengeometrie vor, nötig sind aber Objekte in Schrägsicht. Wählen Sie einen dort gezeichneten Layer.</translation>
    </message>
    <message>
      <source>Is complex, and `resampling`=mode is for classes. Choose auto.</source>
      <translation>Ist komplex, und `resampling`=mode ist für Klassen gedacht. Wählen Sie auto.</translation>
    </message>
    <message>
      <source>Is in degrees here, where 0.0001 is about 10 m. Give a smaller one, or a `crs` in metres.</source>
      <translation>Gilt hier in Grad, und 0.0001 sind etwa 10 m. Geben Sie einen kleineren Wert an oder ein `crs` in Metern.</translation>
    </message>
    <message>
      <source>Is in the slant range of one pass, but the table needs plots on the map. Use vectortomap first.</source>
      <translation>Liegt in der Schrägsicht eines Überflugs, die Tabelle braucht aber Probeflächen auf der Karte. Verwenden Sie zuerst vectortomap.</translation>
    </message>
    <message>
      <source>Is larger than {limit} MB, far beyond any F-SAR XML file. Copy the file again.</source>
      <translation>Ist größer als {limit} MB, weit mehr als jede XML-Datei von F-SAR. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Is needed, but was left empty. Give a value.</source>
      <translation>Ist erforderlich, wurde aber leer gelassen. Geben Sie einen Wert an.</translation>
    </message>
    <message>
      <source>Is no master, but a secondary of pass {master}. Give that pass as `product`.</source>
      <translation>Ist kein Master, sondern auf Überflug {master} koregistriert. Geben Sie jenen Überflug als `product` an.</translation>
    </message>
    <message>
      <source>Is no raster. Give a path or a lazy raster. Only geocode and regeocode take an array as `input`.</source>
      <translation>Ist kein Raster. Geben Sie einen Pfad oder ein LazyRaster an. Nur geocode und regeocode nehmen ein Array als `input`.</translation>
    </message>
    <message>
      <source>Is no time series of backscatter. Make it again.</source>
      <translation>Ist keine Zeitreihe der Rückstreuung. Erzeugen Sie sie erneut.</translation>
    </message>
    <message>
      <source>Is no tomogram with several heights. Make it again.</source>
      <translation>Ist kein Tomogramm mit mehreren Höhen. Erzeugen Sie es erneut.</translation>
    </message>
    <message>
      <source>Is not a coregistered SLC. Choose an slc_coreg file under its delivered name.</source>
      <translation>Ist kein koregistriertes SLC. Wählen Sie eine slc_coreg-Datei unter ihrem gelieferten Namen.</translation>
    </message>
    <message>
      <source>Is not a raster file. Export it as a GeoTIFF, and use that.</source>
      <translation>Ist keine Rasterdatei. Exportieren Sie die Daten als GeoTIFF und verwenden Sie dieses.</translation>
    </message>
    <message>
      <source>Is not beta-0, sigma-0 or gamma-0 of its own pass. Choose an slc, an amp or a calibrated result.</source>
      <translation>Ist weder Beta-0 noch Sigma-0 oder Gamma-0 des eigenen Überflugs. Wählen Sie eine slc- oder amp-Datei oder ein kalibriertes Ergebnis.</translation>
    </message>
    <message>
      <source>Is not on the map: it lacks a coordinate system or a geotransform. Assign its coordinate system, or geocode it if it is in slant range.</source>
      <translation>Ist nicht georeferenziert: Koordinatensystem oder Geotransformation fehlt. Weisen Sie das Koordinatensystem zu oder geokodieren Sie die Daten, falls sie in Schrägsicht vorliegen.</translation>
    </message>
    <message>
      <source>Is not one band of complex samples, as an SLC is. Copy the file again.</source>
      <translation>Besteht nicht wie ein SLC aus einem Kanal komplexer Werte. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Is not sampled like its master's SLC. Use both as they were delivered.</source>
      <translation>Ist anders abgetastet als das SLC des Masters. Verwenden Sie beide so, wie sie geliefert wurden.</translation>
    </message>
    <message>
      <source>Is not well-formed XML ({reason}). Copy the file again.</source>
      <translation>Ist kein wohlgeformtes XML ({reason}). Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Is of band {own}, but `band` is {band}. Leave `band` empty.</source>
      <translation>Gehört zu Band {own}, aber `band` ist {band}. Lassen Sie `band` leer.</translation>
    </message>
    <message>
      <source>Is on the map, but terrain is corrected in slant range. Choose an slc or an amp file.</source>
      <translation>Liegt auf der Karte, das Gelände wird aber in Schrägsicht korrigiert. Wählen Sie eine slc- oder amp-Datei.</translation>
    </message>
    <message>
      <source>Is too small to tell cells apart. Give a larger one.</source>
      <translation>Ist zu klein, um Zellen zu unterscheiden. Geben Sie einen größeren Wert an.</translation>
    </message>
    <message>
      <source>Is written together with `output`. Give that too.</source>
      <translation>Wird zusammen mit `output` geschrieben. Geben Sie auch das an.</translation>
    </message>
    <message>
      <source>Is {quantity} that was already corrected for the terrain ({surface}), and cannot be corrected again. Start from the slc or amp file, or set `target` to {quantity} and leave `dem` out.</source>
      <translation>Ist {quantity}, das schon für das Gelände korrigiert wurde ({surface}), und lässt sich nicht nochmals korrigieren. Gehen Sie von der slc- oder amp-Datei aus, oder setzen Sie `target` auf {quantity} und lassen Sie `dem` weg.</translation>
    </message>
    <message>
      <source>It agrees with {formula}.</source>
      <translation>Es stimmt mit {formula} überein.</translation>
    </message>
    <message>
      <source>It gives the same values as Backscatter map, for one polarisation. Shadow is no-data. To add steps of your own, open slctogamma0.model3 from the plugin's folder processing_provider/models in the model designer.</source>
      <translation>Das ergibt dieselben Werte wie die Rückstreukarte, für eine Polarisation. Schatten bleibt leer. Um eigene Schritte hinzuzufügen, öffnen Sie slctogamma0.model3 aus dem Ordner processing_provider/models der Erweiterung im Modellentwurf.</translation>
    </message>
    <message>
      <source>It has no data where the master has.</source>
      <translation>Er hat dort keine Daten, wo der Master welche hat.</translation>
    </message>
    <message>
      <source>It has no slc_coreg in {channel}.</source>
      <translation>Er hat kein slc_coreg in {channel}.</translation>
    </message>
    <message>
      <source>It is not known where this image lies in the SLC, so it is not linked to the map.</source>
      <translation>Die Lage dieses Bildes im SLC ist unbekannt, daher ist es nicht mit der Karte verknüpft.</translation>
    </message>
    <message>
      <source>It may have any coordinate system and cell size.</source>
      <translation>Koordinatensystem und Zellengröße sind beliebig.</translation>
    </message>
    <message>
      <source>It moves values and does not correct them. For backscatter on forest or mountains, use Backscatter map.</source>
      <translation>Die Werte werden verschoben, aber nicht korrigiert. Verwenden Sie für Rückstreuung im Wald oder Gebirge die Rückstreukarte.</translation>
    </message>
    <message>
      <source>It runs Calibrate backscatter and then Geocode. To adapt it, open slctosigma0.model3 from the plugin's folder processing_provider/models in the model designer.</source>
      <translation>Führt „Rückstreuung kalibrieren“ und dann „Geokodieren“ aus. Zum Anpassen öffnen Sie slctosigma0.model3 aus dem Ordner processing_provider/models der Erweiterung im Modellentwurf.</translation>
    </message>
    <message>
      <source>It shows fields, a forest, a river and corner reflectors in four polarisations at L band. A second pass for interferometry, a surface model and field plots come with it. It is not real data.</source>
      <translation>Es zeigt Felder, einen Wald, einen Fluss und Winkelreflektoren in vier Polarisationen im L-Band. Dazu gehören ein zweiter Überflug für die Interferometrie, ein Oberflächenmodell und Probeflächen. Es sind keine echten Daten.</translation>
    </message>
    <message>
      <source>Its bands have lost their names, such as 30 m, which tell their heights. Use the original file.</source>
      <translation>Die Kanäle haben ihre Namen wie 30 m verloren, die ihre Höhen angeben. Verwenden Sie die ursprüngliche Datei.</translation>
    </message>
    <message>
      <source>Its bounds (lon_min, lon_max, lat_min, lat_max) are only in its .hdr file. Restore that file.</source>
      <translation>Die Grenzen (lon_min, lon_max, lat_min, lat_max) stehen nur in der zugehörigen .hdr-Datei. Stellen Sie diese wieder her.</translation>
    </message>
    <message>
      <source>Its coordinates are not evenly spaced. Select a window of it instead.</source>
      <translation>Die Koordinaten haben keine gleichen Abstände. Wählen Sie stattdessen ein Fenster daraus.</translation>
    </message>
    <message>
      <source>Its files are not on one grid.</source>
      <translation>Die Dateien liegen nicht auf demselben Gitter.</translation>
    </message>
    <message>
      <source>Its geo_poly is not a polygon on the Earth. Copy the file again.</source>
      <translation>geo_poly ist kein Polygon auf der Erde. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Its geotransform is impossible. Georeference the raster again.</source>
      <translation>Die Geotransformation ist ungültig. Georeferenzieren Sie das Raster erneut.</translation>
    </message>
    <message>
      <source>Its geotransform puts it outside the SLC, so it is not in this product's slant range. If it is a map, assign its coordinate system.</source>
      <translation>Liegt laut Geotransformation außerhalb des SLC, also nicht in der Schrägsicht dieses Produkts. Falls es eine Karte ist, weisen Sie ihr Koordinatensystem zu.</translation>
    </message>
    <message>
      <source>Its header has a datum shift ({shift}), whose units and direction are not documented. Convert the file to a GeoTIFF with the right coordinate system.</source>
      <translation>Der Header enthält eine Datumsverschiebung ({shift}), deren Einheiten und Richtung nicht dokumentiert sind. Wandeln Sie die Datei in ein GeoTIFF mit dem richtigen Koordinatensystem um.</translation>
    </message>
    <message>
      <source>Its heights refer to {datum}, and PROJ lacks that geoid's grid, {grids}, and knows no download for projsync. Get the geoid from the survey office, and give it as `geoid`.</source>
      <translation>Die Höhen beziehen sich auf {datum}. PROJ fehlt das Gitter dieses Geoids, {grids}, und es kennt keine Quelle für projsync. Besorgen Sie das Geoid beim Vermessungsamt und geben Sie es als `geoid` an.</translation>
    </message>
    <message>
      <source>Its heights refer to {datum}, and PROJ lacks that geoid's grid, {grids}. Fetch it with projsync, or from cdn.proj.org into the folder proj of your QGIS profile, or give a raster of it as `geoid`.</source>
      <translation>Die Höhen beziehen sich auf {datum}, und PROJ fehlt das Gitter dieses Geoids, {grids}. Holen Sie es mit projsync oder von cdn.proj.org in den Ordner proj Ihres QGIS-Profils, oder geben Sie ein Raster davon als `geoid` an.</translation>
    </message>
    <message>
      <source>Its heights refer to {datum}, for which PROJ knows no geoid. Give a raster of it as `geoid`.</source>
      <translation>Die Höhen beziehen sich auf {datum}, wofür PROJ kein Geoid kennt. Geben Sie ein Raster davon als `geoid` an.</translation>
    </message>
    <message>
      <source>Its layer {name} is a raster. Choose another layer name.</source>
      <translation>Der Layer {name} darin ist ein Raster. Wählen Sie einen anderen Layernamen.</translation>
    </message>
    <message>
      <source>Its master in {folder} has no SLC of channel {channel}. Copy that file from the delivery.</source>
      <translation>Der Master in {folder} hat kein SLC des Kanals {channel}. Kopieren Sie diese Datei aus der Lieferung.</translation>
    </message>
    <message>
      <source>Its master is missing, or is there several times. Put one copy of pass {master} beside it.</source>
      <translation>Der Master fehlt oder ist mehrfach vorhanden. Legen Sie genau eine Kopie des Überflugs {master} daneben.</translation>
    </message>
    <message>
      <source>Its master, pass {master}, is not nearby, or is there in several tries or copies.</source>
      <translation>Der Master, Überflug {master}, liegt nicht in der Nähe, oder er liegt dort in mehreren Prozessierungen oder Kopien.</translation>
    </message>
    <message>
      <source>Its master, {master}, was taken from outside the checked folder, and is not checked.</source>
      <translation>Der Master {master} stammt von außerhalb des geprüften Ordners und wird nicht geprüft.</translation>
    </message>
    <message>
      <source>Its name, tags or sample type contradict `input_kind`={kind}. Set `input_kind` to auto.</source>
      <translation>Name, Metadaten oder Datentyp widersprechen `input_kind`={kind}. Setzen Sie `input_kind` auf auto.</translation>
    </message>
    <message>
      <source>Its parameters lack {names}, so the looks cannot be chosen. Set `looks_az` and `looks_rg`.</source>
      <translation>In den Parametern fehlt {names}, daher lassen sich die Looks nicht wählen. Setzen Sie `looks_az` und `looks_rg`.</translation>
    </message>
    <message>
      <source>Its passes do not all overlap, but lie at {count} sites: {sites}. Set `extent` to your site, or name its `passes`.</source>
      <translation>Die Überflüge überlappen sich nicht alle, sondern liegen in {count} Gebieten: {sites}. Grenzen Sie Ihr Gebiet mit `extent` ein, oder nennen Sie dessen Überflüge in `passes`.</translation>
    </message>
    <message>
      <source>Its passes have changed since this lazy raster was made. Make it again.</source>
      <translation>Die Überflüge haben sich geändert, seit dieses LazyRaster entstand. Erzeugen Sie es neu.</translation>
    </message>
    <message>
      <source>Its picture is missing. Copy it from the delivery.</source>
      <translation>Das zugehörige Bild fehlt. Kopieren Sie es aus der Lieferung.</translation>
    </message>
    <message>
      <source>Its product, pass {own}, is no longer at {folder}. Set `product`.</source>
      <translation>Das zugehörige Produkt, Überflug {own}, liegt nicht mehr in {folder}. Geben Sie `product` an.</translation>
    </message>
    <message>
      <source>Its product, pass {own}, was not found nearby. Set `product`.</source>
      <translation>Das zugehörige Produkt, Überflug {own}, wurde in der Nähe nicht gefunden. Geben Sie `product` an.</translation>
    </message>
    <message>
      <source>Its projection ({projection}, zone {zone}, major axis {axis} m) is none that F-SAR is known to use. Convert the file to a GeoTIFF with the right coordinate system.</source>
      <translation>Die Projektion ({projection}, Zone {zone}, große Halbachse {axis} m) ist bei F-SAR nicht bekannt. Wandeln Sie die Datei in ein GeoTIFF mit dem richtigen Koordinatensystem um.</translation>
    </message>
    <message>
      <source>Its secondaries have no place in common where their kz tells heights apart. Choose other `passes`.</source>
      <translation>Die koregistrierten Überflüge haben keine gemeinsame Stelle, an der ihr kz Höhen unterscheidet. Wählen Sie andere in `passes`.</translation>
    </message>
    <message>
      <source>Its speckle is not the SLC's, as with spectral looks, so the limit is {limit:.2f}.</source>
      <translation>Sein Speckle ist nicht der des SLC, wie bei spektralen Looks; die Grenze ist daher {limit:.2f}.</translation>
    </message>
    <message>
      <source>Its stack has no pha_dem, and the height of the flat earth is unknown, so it cannot be placed on the map. Copy pha_dem from the delivery, or leave `grid`, `crs` and `spacing` empty.</source>
      <translation>Der Stapel hat kein pha_dem, und die Höhe der flachen Erde ist unbekannt, daher lässt er sich nicht auf die Karte bringen. Kopieren Sie pha_dem aus der Lieferung, oder lassen Sie `grid`, `crs` und `spacing` leer.</translation>
    </message>
    <message>
      <source>Its tag FSAR_SERIES is damaged. Make the time series again.</source>
      <translation>Das Tag FSAR_SERIES ist beschädigt. Erzeugen Sie die Zeitreihe neu.</translation>
    </message>
    <message>
      <source>Its tags say {told}, but its values do not, as after arithmetic in another tool. They count as plain numbers. For backscatter in another scale, set `scale` in the step that made it.</source>
      <translation>Die Tags nennen {told}, doch die Werte passen nicht dazu, wie nach einer Berechnung in einem anderen Programm. Sie gelten als bloße Zahlen. Für Rückstreuung in einer anderen Skala setzen Sie `scale` in dem Schritt, der sie erzeugt hat.</translation>
    </message>
    <message>
      <source>Its tracks need the fixpoint and, in the SAR frame, the heading. Restore RGI-TRACK and RGI-RDP.</source>
      <translation>Die Flugspuren brauchen den Fixpunkt und, im SAR-Bezugssystem, die Flugrichtung. Stellen Sie RGI-TRACK und RGI-RDP wieder her.</translation>
    </message>
    <message>
      <source>Kind of input</source>
      <translation>Art der Eingabe</translation>
    </message>
    <message>
      <source>L band (23 cm)</source>
      <translation>L-Band (23 cm)</translation>
    </message>
    <message>
      <source>Latitude</source>
      <translation>Breitengrad</translation>
    </message>
    <message>
      <source>Layer “{name}”</source>
      <translation>Layer „{name}“</translation>
    </message>
    <message>
      <source>Layers of other passes that show the same, and now have this stretch: {count}</source>
      <translation>Layer anderer Überflüge, die dasselbe zeigen und nun diese Streckung haben: {count}</translation>
    </message>
    <message>
      <source>Layover</source>
      <translation>Layover</translation>
    </message>
    <message>
      <source>Leave one of the two empty to get cells that are square on the ground. Leave both empty to get squares of about 15 independent looks.</source>
      <translation>Lassen Sie eine der beiden Zahlen leer, werden die Zellen am Boden quadratisch. Lassen Sie beide leer, entstehen Quadrate mit etwa 15 unabhängigen Looks.</translation>
    </message>
    <message>
      <source>Leave out</source>
      <translation>Auslassen</translation>
    </message>
    <message>
      <source>Left out of the series: {passes}. {reason}</source>
      <translation>In der Zeitreihe ausgelassen: {passes}. {reason}</translation>
    </message>
    <message>
      <source>Left out: {reason}</source>
      <translation>Ausgelassen: {reason}</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>Länge</translation>
    </message>
    <message>
      <source>Lexicographic: VV, HV and HH</source>
      <translation>Lexikografisch: VV, HV und HH</translation>
    </message>
    <message>
      <source>Lies in the geometry of pass {own}, band {band}, which {folder} does not hold. Correct `product`.</source>
      <translation>Liegt in der Geometrie von Überflug {own}, Band {band}, der in {folder} nicht enthalten ist. Korrigieren Sie `product`.</translation>
    </message>
    <message>
      <source>Lies in the geometry of pass {own}. Pass {other} can lend its tables only if both SLCs have one shape, but they have {shape} and {other_shape} samples. Correct `product`.</source>
      <translation>Liegt in der Geometrie von Überflug {own}. Überflug {other} kann seine Tabellen nur leihen, wenn beide SLCs gleich groß sind, sie haben aber {shape} und {other_shape} Pixel. Korrigieren Sie `product`.</translation>
    </message>
    <message>
      <source>Lies outside the product's swath. Check its numbers and their coordinate system.</source>
      <translation>Liegt außerhalb des Streifens des Produkts. Prüfen Sie die Zahlen und ihr Koordinatensystem.</translation>
    </message>
    <message>
      <source>Lies {cells:.2f} cells off the band's map grid.</source>
      <translation>Liegt {cells:.2f} Zellen neben dem Kartengitter des Bandes.</translation>
    </message>
    <message>
      <source>Limit</source>
      <translation>Grenze</translation>
    </message>
    <message>
      <source>Line {line} has more cells than the header. Put quotes around values that hold a separator. From R, write the table with row.names=FALSE.</source>
      <translation>Zeile {line} hat mehr Zellen als die Kopfzeile. Setzen Sie Werte, die ein Trennzeichen enthalten, in Anführungszeichen. Schreiben Sie die Tabelle in R mit row.names=FALSE.</translation>
    </message>
    <message>
      <source>Line {line} has {text} as {name}, which cannot be degrees, so the coordinate system is unknown. Correct it, or add the table to QGIS as delimited text with its coordinate system.</source>
      <translation>Zeile {line} enthält {text} als {name}. Das können keine Grad sein, daher ist das Koordinatensystem unbekannt. Korrigieren Sie den Wert oder fügen Sie die Tabelle in QGIS als getrennte Texte mit ihrem Koordinatensystem hinzu.</translation>
    </message>
    <message>
      <source>Line {line} has “{text}” as {name}, which is no coordinate. Write it like 19.70171.</source>
      <translation>Zeile {line} enthält „{text}“ als {name}, was keine Koordinate ist. Schreiben Sie den Wert wie 19.70171.</translation>
    </message>
    <message>
      <source>Linear power</source>
      <translation>Lineare Leistung</translation>
    </message>
    <message>
      <source>Load</source>
      <translation>Laden</translation>
    </message>
    <message>
      <source>Load F-SAR Product</source>
      <translation>F-SAR-Produkt laden</translation>
    </message>
    <message>
      <source>Load Footprints</source>
      <translation>Umrisse laden</translation>
    </message>
    <message>
      <source>Load Product…</source>
      <translation>Produkt laden…</translation>
    </message>
    <message>
      <source>Load This Pass</source>
      <translation>Diesen Überflug laden</translation>
    </message>
    <message>
      <source>Load passes or a time series, to see their backscatter over time.</source>
      <translation>Laden Sie Überflüge oder eine Zeitreihe, um die Rückstreuung im Zeitverlauf zu sehen.</translation>
    </message>
    <message>
      <source>Load the master of a stack, or a tomogram, to see the power by height.</source>
      <translation>Laden Sie den Master eines Stapels oder ein Tomogramm, um die Leistung nach Höhe zu sehen.</translation>
    </message>
    <message>
      <source>Load this pass</source>
      <translation>Diesen Überflug laden</translation>
    </message>
    <message>
      <source>Loading F-SAR {name}</source>
      <translation>F-SAR: {name} wird geladen</translation>
    </message>
    <message>
      <source>Local height</source>
      <translation>Lokale Höhe</translation>
    </message>
    <message>
      <source>Local heights are computed from the fixpoint.</source>
      <translation>Lokale Höhen werden aus dem Fixpunkt berechnet.</translation>
    </message>
    <message>
      <source>Local incidence</source>
      <translation>Lokaler Einfallswinkel</translation>
    </message>
    <message>
      <source>Local incidence angles in radians, to use instead of the product's own.</source>
      <translation>Lokale Einfallswinkel im Bogenmaß, die statt der des Produkts verwendet werden.</translation>
    </message>
    <message>
      <source>Locate…</source>
      <translation>Suchen…</translation>
    </message>
    <message>
      <source>Longitude</source>
      <translation>Längengrad</translation>
    </message>
    <message>
      <source>Look at calib_type in the parameters, and ask DLR how the product was calibrated.</source>
      <translation>Sehen Sie in den Parametern nach calib_type, und fragen Sie das DLR, wie das Produkt kalibriert wurde.</translation>
    </message>
    <message>
      <source>Look side</source>
      <translation>Blickrichtung</translation>
    </message>
    <message>
      <source>Looks in azimuth (rows to average)</source>
      <translation>Looks in Azimut (zu mittelnde Zeilen)</translation>
    </message>
    <message>
      <source>Looks in range (columns to average)</source>
      <translation>Looks in Entfernung (zu mittelnde Spalten)</translation>
    </message>
    <message>
      <source>Looks into a forest or into ice: tells from a stack of at least three passes how much power comes from each height. The result has a band for each height.</source>
      <translation>Blickt in einen Wald oder ins Eis: bestimmt aus einem Stapel von mindestens drei Überflügen, wie viel Leistung aus jeder Höhe kommt. Das Ergebnis hat einen Kanal je Höhe.</translation>
    </message>
    <message>
      <source>Looks of the input in azimuth</source>
      <translation>Looks der Eingabe in Azimut</translation>
    </message>
    <message>
      <source>Looks of the input in range</source>
      <translation>Looks der Eingabe in Entfernung</translation>
    </message>
    <message>
      <source>Lookup tables</source>
      <translation>Lookup-Tabellen</translation>
    </message>
    <message>
      <source>Low coherence comes out too high: with these looks, a true 0 reads as {floor:.2f}. Set `looks_az`={down} and `looks_rg`={across}, or more, to bring that below 0.2.</source>
      <translation>Niedrige Kohärenz fällt zu hoch aus: Mit diesen Looks erscheint eine wahre 0 als {floor:.2f}. Setzen Sie `looks_az`={down} und `looks_rg`={across} oder mehr, um das unter 0,2 zu bringen.</translation>
    </message>
    <message>
      <source>Lowest height in metres</source>
      <translation>Kleinste Höhe in Metern</translation>
    </message>
    <message>
      <source>Makes a calibrated map of all polarisations of a pass, in one step.</source>
      <translation>Erstellt in einem Schritt eine kalibrierte Karte aller Polarisationen eines Überflugs.</translation>
    </message>
    <message>
      <source>Map to slant range</source>
      <translation>Von der Karte in die Schrägsicht</translation>
    </message>
    <message>
      <source>Maps the backscatter of every pass of a campaign on one grid, so that dates can be compared.</source>
      <translation>Bildet die Rückstreuung aller Überflüge einer Kampagne auf ein Gitter ab, sodass sich Termine vergleichen lassen.</translation>
    </message>
    <message>
      <source>Maps where a pass sees the ground, and under which angle.</source>
      <translation>Kartiert, wo ein Überflug den Boden sieht und unter welchem Winkel.</translation>
    </message>
    <message>
      <source>Mask</source>
      <translation>Maske</translation>
    </message>
    <message>
      <source>Master pass</source>
      <translation>Master-Überflug</translation>
    </message>
    <message>
      <source>Master {master}</source>
      <translation>Master {master}</translation>
    </message>
    <message>
      <source>Match the grid of</source>
      <translation>Gitter übernehmen von</translation>
    </message>
    <message>
      <source>Mean {target} within {radius:g} m of {place}, from {source}. Bars: speckle's standard error.</source>
      <translation>Mittel von {target} im Umkreis von {radius:g} m um {place}, aus {source}. Balken: Standardfehler des Speckles.</translation>
    </message>
    <message>
      <source>Measures every field plot in every pass of a campaign, and gives one table for R or pandas.</source>
      <translation>Misst jede Probefläche in jedem Überflug einer Kampagne und liefert eine Tabelle für R oder pandas.</translation>
    </message>
    <message>
      <source>Measuring…</source>
      <translation>Wird gemessen…</translation>
    </message>
    <message>
      <source>Median difference from the product's own heights: {median:+.2f} m.</source>
      <translation>Median der Differenz zu den Höhen des Produkts: {median:+.2f} m.</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>Verfahren</translation>
    </message>
    <message>
      <source>Missing beside files that always come with them: {names}.</source>
      <translation>Es fehlen, obwohl die zugehörigen Dateien vorhanden sind: {names}.</translation>
    </message>
    <message>
      <source>Mosaics are left out: {names}.</source>
      <translation>Mosaike werden ausgelassen: {names}.</translation>
    </message>
    <message>
      <source>Multilooked amplitude</source>
      <translation>Multilook-Amplitude</translation>
    </message>
    <message>
      <source>Must be a number of metres above 0, and at most {limit}.</source>
      <translation>Muss eine Zahl von Metern über 0 und höchstens {limit} sein.</translation>
    </message>
    <message>
      <source>Must be a number of metres.</source>
      <translation>Muss eine Zahl in Metern sein.</translation>
    </message>
    <message>
      <source>Must be a number, with a point before any decimals.</source>
      <translation>Muss eine Zahl sein, mit Punkt als Dezimaltrennzeichen.</translation>
    </message>
    <message>
      <source>Must be a positive number, in the units of the coordinate system.</source>
      <translation>Muss eine positive Zahl in den Einheiten des Koordinatensystems sein.</translation>
    </message>
    <message>
      <source>Must be a raster, or an array of numbers of (rows, columns) or (bands, rows, columns).</source>
      <translation>Muss ein Raster sein oder ein Zahlenfeld der Form (Zeilen, Spalten) oder (Kanäle, Zeilen, Spalten).</translation>
    </message>
    <message>
      <source>Must be a whole number from 1 to {size}, the image's size.</source>
      <translation>Muss eine ganze Zahl von 1 bis {size} sein, der Größe des Bildes.</translation>
    </message>
    <message>
      <source>Must be an area, written as west,east,south,north [EPSG:4326].</source>
      <translation>Muss eine Fläche sein, geschrieben als West,Ost,Süd,Nord [EPSG:4326].</translation>
    </message>
    <message>
      <source>Must be an area: west, south, east and north, from the least to the greatest.</source>
      <translation>Muss eine Fläche sein: West, Süd, Ost und Nord, vom kleinsten zum größten Wert.</translation>
    </message>
    <message>
      <source>Must be an index of the SLC, from 0.</source>
      <translation>Muss ein Index des SLC sein, ab 0.</translation>
    </message>
    <message>
      <source>Must be an odd number from 1 to {most}.</source>
      <translation>Muss eine ungerade Zahl von 1 bis {most} sein.</translation>
    </message>
    <message>
      <source>Must be one of {choices}.</source>
      <translation>Muss einer dieser Werte sein: {choices}.</translation>
    </message>
    <message>
      <source>Must be positive, and give at most {most} heights from `height_min` to `height_max`.</source>
      <translation>Muss positiv sein und darf von `height_min` bis `height_max` höchstens {most} Höhen ergeben.</translation>
    </message>
    <message>
      <source>Must be true or false.</source>
      <translation>Muss true oder false sein.</translation>
    </message>
    <message>
      <source>Must have one band of real numbers. Choose the right file.</source>
      <translation>Muss genau einen Kanal mit reellen Zahlen haben. Wählen Sie die richtige Datei.</translation>
    </message>
    <message>
      <source>Must not be below `height_min`.</source>
      <translation>Darf nicht unter `height_min` liegen.</translation>
    </message>
    <message>
      <source>Nadir angle</source>
      <translation>Nadirwinkel</translation>
    </message>
    <message>
      <source>Nearest neighbour</source>
      <translation>Nächster Nachbar</translation>
    </message>
    <message>
      <source>Needed only for a renamed or exported file. Choose slc or amp if it holds the values of such a file. A layer that was exported from QGIS holds decibels: gamma-0 if it was an amplitude, and beta-0 if it was an SLC.</source>
      <translation>Nur für eine umbenannte oder exportierte Datei nötig. Wählen Sie slc oder amp, wenn sie die Werte einer solchen Datei enthält. Ein aus QGIS exportierter Layer enthält Dezibel: Gamma-0, wenn er eine Amplitude war, und Beta-0, wenn er ein SLC war.</translation>
    </message>
    <message>
      <source>Needs at least three heights. Lower `height_step`.</source>
      <translation>Braucht mindestens drei Höhen. Verkleinern Sie `height_step`.</translation>
    </message>
    <message>
      <source>Needs its master, pass {master}, which was not found nearby. Give the master's folder as `product`.</source>
      <translation>Braucht den Master, Überflug {master}, der in den benachbarten Ordnern nicht gefunden wurde. Geben Sie den Ordner des Masters als `product` an.</translation>
    </message>
    <message>
      <source>Needs the SLC of its master, pass {master}, which no other pass can lend. Correct `product`.</source>
      <translation>Braucht das SLC des Masters, Überflug {master}, das kein anderer Überflug leihen kann. Korrigieren Sie `product`.</translation>
    </message>
    <message>
      <source>Needs the incidence angle. Set `product` or `incidence`.</source>
      <translation>Braucht den Einfallswinkel. Geben Sie `product` oder `incidence` an.</translation>
    </message>
    <message>
      <source>Neighbouring samples share their speckle, so 5 × 5 of them are often only 6 independent looks. With so few, even pure noise seems coherent. The log says how much, and above 0.2 a warning suggests more looks.</source>
      <translation>Benachbarte Pixel teilen ihren Speckle, sodass 5 × 5 davon oft nur 6 unabhängige Looks sind. Bei so wenigen wirkt selbst reines Rauschen kohärent. Das Protokoll nennt den Wert, und über 0,2 schlägt eine Warnung mehr Looks vor.</translation>
    </message>
    <message>
      <source>Neither added nor subtracted does it agree with the fixpoint, so it is not used. Check the result.</source>
      <translation>Passt weder addiert noch subtrahiert zum Fixpunkt und wird daher nicht verwendet. Prüfen Sie das Ergebnis.</translation>
    </message>
    <message>
      <source>Neither its name nor its tags tell what it holds. If it is backscatter, set `input_kind`: to amp or slc for the delivered values, or for decibels to gamma0_db, beta0_db or sigma0_db.</source>
      <translation>Weder Name noch Tags sagen, was die Datei enthält. Ist es Rückstreuung, setzen Sie `input_kind`: auf amp oder slc für die gelieferten Werte, für Dezibel auf gamma0_db, beta0_db oder sigma0_db.</translation>
    </message>
    <message>
      <source>Neither its name nor the files beside it tell its band. Set `band`.</source>
      <translation>Weder der Name noch die Dateien daneben nennen das Band. Setzen Sie `band`.</translation>
    </message>
    <message>
      <source>Nests XML more than {limit} levels deep. Copy the file again.</source>
      <translation>Schachtelt XML mehr als {limit} Ebenen tief. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>Nests parameters more than {limit} levels deep, which no F-SAR file does. Copy the file again.</source>
      <translation>Verschachtelt Parameter tiefer als {limit} Ebenen, was in keiner F-SAR-Datei vorkommt. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>No blank file or blank end</source>
      <translation>Keine leere Datei, kein leeres Ende</translation>
    </message>
    <message>
      <source>No cell has data of all passes. Check that `height_min` and `height_max` count from the product's heights, leave some passes out with `passes`, or choose smaller cells.</source>
      <translation>Keine Zelle hat Daten aller Überflüge. Prüfen Sie, ob `height_min` und `height_max` ab den Höhen des Produkts zählen, lassen Sie mit `passes` Überflüge aus, oder wählen Sie kleinere Zellen.</translation>
    </message>
    <message>
      <source>No cell of this grid has a valid result. Check that it, the input and any DEM overlap the swath.</source>
      <translation>Keine Zelle dieses Gitters hat ein gültiges Ergebnis. Prüfen Sie, ob Gitter, Eingabe und gegebenenfalls das DEM den Aufnahmestreifen überlappen.</translation>
    </message>
    <message>
      <source>No damaged file</source>
      <translation>Keine beschädigte Datei</translation>
    </message>
    <message>
      <source>No date is known, so it is only in the table.</source>
      <translation>Das Datum ist unbekannt, daher nur in der Tabelle.</translation>
    </message>
    <message>
      <source>No image in slant range yet. Load a product with Raster ▸ F-SAR ▸ Load Product.</source>
      <translation>Noch kein Bild in Schrägsicht. Laden Sie ein Produkt mit Raster ▸ F-SAR ▸ Produkt laden.</translation>
    </message>
    <message>
      <source>No longer holds pass {name}. Load it again.</source>
      <translation>Enthält den Überflug {name} nicht mehr. Laden Sie ihn erneut.</translation>
    </message>
    <message>
      <source>No longer holds pass {name}. Load the footprints again.</source>
      <translation>Enthält den Überflug {name} nicht mehr. Laden Sie die Umrisse erneut.</translation>
    </message>
    <message>
      <source>No parameter file tells when these passes were flown, so they come last: {passes}.</source>
      <translation>Keine Parameterdatei nennt die Zeit dieser Überflüge, daher stehen sie am Ende: {passes}.</translation>
    </message>
    <message>
      <source>No part of a set is missing</source>
      <translation>Kein Teil eines Satzes fehlt</translation>
    </message>
    <message>
      <source>No pass has a value here.</source>
      <translation>Kein Überflug hat hier einen Wert.</translation>
    </message>
    <message>
      <source>No pass in {folder} sees any of the plots. Check their coordinate system, and compare the footprints.</source>
      <translation>Kein Überflug in {folder} erfasst eine der Probeflächen. Prüfen Sie ihr Koordinatensystem, und vergleichen Sie die Umrisse.</translation>
    </message>
    <message>
      <source>No pha_dem was found, so height 0 is the flat earth, and heights include the terrain. Set `height_min` and `height_max` to cover it, or it appears at a false height.</source>
      <translation>Es wurde kein pha_dem gefunden, daher ist Höhe 0 die flache Erde, und die Höhen enthalten das Gelände. Wählen Sie `height_min` und `height_max` so, dass sie es einschließen, sonst erscheint es in falscher Höhe.</translation>
    </message>
    <message>
      <source>No problem was found</source>
      <translation>Es wurde kein Problem gefunden</translation>
    </message>
    <message>
      <source>No problem was found, but little could be compared</source>
      <translation>Es wurde kein Problem gefunden, aber wenig ließ sich vergleichen</translation>
    </message>
    <message>
      <source>No quicklook</source>
      <translation>Kein Quicklook</translation>
    </message>
    <message>
      <source>No slc_coreg of band {band} with the master {master} was found in its campaign, or in those beside it. Give the master of a stack, and keep the INF folders of its secondaries in their flights.</source>
      <translation>Weder in der Kampagne noch in den benachbarten wurde ein slc_coreg in Band {band} mit dem Master {master} gefunden. Geben Sie den Master eines Stapels an, und lassen Sie die INF-Ordner der übrigen Überflüge in ihren Flügen.</translation>
    </message>
    <message>
      <source>No such folder. Give the folder of a pass, such as FL01/PS01/T01, or one in or above it.</source>
      <translation>Ordner nicht gefunden. Geben Sie den Ordner eines Überflugs an, etwa FL01/PS01/T01, oder einen darin oder darüber.</translation>
    </message>
    <message>
      <source>No trace of a missing file</source>
      <translation>Keine Spur einer fehlenden Datei</translation>
    </message>
    <message>
      <source>No unfinished download, and no header without its raster.</source>
      <translation>Kein unvollständiger Download und kein Header ohne Raster.</translation>
    </message>
    <message>
      <source>No valid sample was found in it. Copy the file again.</source>
      <translation>Darin wurde kein gültiges Pixel gefunden. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>No value</source>
      <translation>Kein Wert</translation>
    </message>
    <message>
      <source>No value here: outside the swath or the cube.</source>
      <translation>Hier gibt es keinen Wert: außerhalb des Aufnahmestreifens oder des Tomogramms.</translation>
    </message>
    <message>
      <source>No vector format has this ending. End the name with .gpkg, for example.</source>
      <translation>Kein Vektorformat hat diese Endung. Verwenden Sie zum Beispiel .gpkg.</translation>
    </message>
    <message>
      <source>Noise-equivalent sigma-0</source>
      <translation>Rauschäquivalentes Sigma-0</translation>
    </message>
    <message>
      <source>Noise-equivalent sigma-0 by angle</source>
      <translation>Rauschäquivalentes Sigma-0 nach Winkel</translation>
    </message>
    <message>
      <source>None</source>
      <translation>Keines</translation>
    </message>
    <message>
      <source>Northing index</source>
      <translation>Hochwertindex</translation>
    </message>
    <message>
      <source>Not examined, as they are renamed, superseded or of an unknown kind: {names}.</source>
      <translation>Nicht geprüft, da umbenannt, überholt oder von unbekannter Art: {names}.</translation>
    </message>
    <message>
      <source>Not set</source>
      <translation>Nicht gesetzt</translation>
    </message>
    <message>
      <source>Nothing</source>
      <translation>Nichts</translation>
    </message>
    <message>
      <source>Nothing is left of it. Check that the DEM overlaps the swath, and try `mask`=none.</source>
      <translation>Davon bleibt nichts übrig. Prüfen Sie, ob das Höhenmodell den Streifen überlappt, und versuchen Sie `mask`=none.</translation>
    </message>
    <message>
      <source>Number of problems</source>
      <translation>Anzahl der Probleme</translation>
    </message>
    <message>
      <source>Of the one sample under the cursor, speckle included.</source>
      <translation>Wert des einzelnen Pixels unter dem Mauszeiger, einschließlich Speckle.</translation>
    </message>
    <message>
      <source>Off-nadir angle</source>
      <translation>Off-Nadir-Winkel</translation>
    </message>
    <message>
      <source>Offset of the input in azimuth</source>
      <translation>Versatz der Eingabe in Azimut</translation>
    </message>
    <message>
      <source>Offset of the input in range</source>
      <translation>Versatz der Eingabe in Entfernung</translation>
    </message>
    <message>
      <source>On forest and mountains, give an elevation model. It puts crowns and slopes in their place, and corrects their brightness. Cells in radar shadow are no-data.</source>
      <translation>Geben Sie für Wald und Gebirge ein Höhenmodell an. Es rückt Kronen und Hänge an ihren Ort und korrigiert ihre Helligkeit. Zellen im Radarschatten bleiben leer.</translation>
    </message>
    <message>
      <source>On the map</source>
      <translation>In Kartengeometrie</translation>
    </message>
    <message>
      <source>One line for each real and each reference track.</source>
      <translation>Eine Linie je realer Flugspur und je Referenzspur.</translation>
    </message>
    <message>
      <source>One overflight. Pick a loaded one, or give its folder, such as FL01/PS01/T01. Where passes share a folder, give any file of the pass.</source>
      <translation>Ein Überflug. Wählen Sie einen geladenen oder geben Sie seinen Ordner an, etwa FL01/PS01/T01. Teilen sich Überflüge einen Ordner, geben Sie eine beliebige Datei des Überflugs an.</translation>
    </message>
    <message>
      <source>Only a GeoPackage takes a named layer. End the file's name with .gpkg.</source>
      <translation>Nur ein GeoPackage nimmt einen benannten Layer auf. Verwenden Sie für die Datei die Endung .gpkg.</translation>
    </message>
    <message>
      <source>Only serves rasters in slant range and maps made on a DEM, and has no use here. Leave it out.</source>
      <translation>Dient nur Rastern in Schrägsicht und Karten, die auf einem Höhenmodell entstanden sind, und hat hier keinen Nutzen. Lassen Sie es weg.</translation>
    </message>
    <message>
      <source>Only some passes have a pha_dem, so its heights would count from another surface.</source>
      <translation>Nur einige Überflüge haben ein pha_dem, daher zählten seine Höhen von einer anderen Fläche aus.</translation>
    </message>
    <message>
      <source>Only the tracks of this frequency band. Leave it empty for all bands.</source>
      <translation>Nur die Flugspuren dieses Frequenzbands. Für alle Bänder lassen Sie das Feld leer.</translation>
    </message>
    <message>
      <source>Only these passes</source>
      <translation>Nur diese Überflüge</translation>
    </message>
    <message>
      <source>Only this frequency band. Without it, every band is measured.</source>
      <translation>Nur dieses Frequenzband. Ohne Angabe wird jedes Band gemessen.</translation>
    </message>
    <message>
      <source>Only {count} of {total} secondaries pass the test of their signs, so those cannot be trusted either. Check the warnings, and that slc_coreg, pha_dem and kz are as delivered.</source>
      <translation>Nur {count} von {total} weiteren Überflügen bestehen die Prüfung ihrer Vorzeichen, daher ist auch diesen nicht zu trauen. Prüfen Sie die Warnungen, und ob slc_coreg, pha_dem und kz wie geliefert sind.</translation>
    </message>
    <message>
      <source>Only {share:.0f} % of the circle has values.</source>
      <translation>Nur {share:.0f} % des Kreises haben Werte.</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>Sonstiges</translation>
    </message>
    <message>
      <source>Out of memory. Close other programs, use fewer threads, or choose a smaller input.</source>
      <translation>Nicht genug Arbeitsspeicher. Schließen Sie andere Programme, verwenden Sie weniger Threads oder wählen Sie eine kleinere Eingabe.</translation>
    </message>
    <message>
      <source>Outlines the area that each pass covers, to find the passes over your site.</source>
      <translation>Umreißt die Fläche, die jeder Überflug abdeckt, damit Sie die Überflüge über Ihrem Gebiet finden.</translation>
    </message>
    <message>
      <source>Outside the swath</source>
      <translation>Außerhalb des Aufnahmestreifens</translation>
    </message>
    <message>
      <source>Outside the swath or the series.</source>
      <translation>Außerhalb des Aufnahmestreifens oder der Zeitreihe.</translation>
    </message>
    <message>
      <source>Outside the swath.</source>
      <translation>Außerhalb des Aufnahmestreifens.</translation>
    </message>
    <message>
      <source>Over Time</source>
      <translation>Zeitverlauf</translation>
    </message>
    <message>
      <source>P band (70 cm)</source>
      <translation>P-Band (70 cm)</translation>
    </message>
    <message>
      <source>Pan</source>
      <translation>Verschieben</translation>
    </message>
    <message>
      <source>Parameter</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Parameters</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Pass</source>
      <translation>Überflug</translation>
    </message>
    <message>
      <source>Pass of the raster</source>
      <translation>Überflug des Rasters</translation>
    </message>
    <message>
      <source>Pass {own} covers only about {share:.0f} % of the master, and the rest of the tomogram stays empty. To fill it, name the other passes in `passes`.</source>
      <translation>Überflug {own} deckt nur etwa {share:.0f} % des Masters ab, und der Rest des Tomogramms bleibt leer. Um ihn zu füllen, nennen Sie die anderen Überflüge in `passes`.</translation>
    </message>
    <message>
      <source>Pass {own} has no SLCs of its own, so those coregistered to pass {master} are used.</source>
      <translation>Überflug {own} hat keine eigenen SLCs, daher werden die auf Überflug {master} koregistrierten verwendet.</translation>
    </message>
    <message>
      <source>Pass {own} has no valid cell in {names}. Copy its images again.</source>
      <translation>Überflug {own} hat in {names} keine gültige Zelle. Kopieren Sie seine Bilder erneut.</translation>
    </message>
    <message>
      <source>Pass {own} has the tries {tries}. Try {chosen} is used, from {folder}.</source>
      <translation>Überflug {own} hat die Versionen {tries}. Verwendet wird Version {chosen} aus {folder}.</translation>
    </message>
    <message>
      <source>Pass {own} is left out. {reason}</source>
      <translation>Überflug {own} wird ausgelassen. {reason}</translation>
    </message>
    <message>
      <source>Pass {own} was coregistered more than once. {path} is used, and not {other}.</source>
      <translation>Überflug {own} wurde mehrfach koregistriert. Verwendet wird {path}, nicht {other}.</translation>
    </message>
    <message>
      <source>Passes</source>
      <translation>Überflüge</translation>
    </message>
    <message>
      <source>Pauli composite</source>
      <translation>Pauli-Komposit</translation>
    </message>
    <message>
      <source>Pauli composite, full resolution</source>
      <translation>Pauli-Komposit, volle Auflösung</translation>
    </message>
    <message>
      <source>Pauli: double bounce, volume and surface</source>
      <translation>Pauli: Zweifachreflexion, Volumen und Oberfläche</translation>
    </message>
    <message>
      <source>Phase</source>
      <translation>Phase</translation>
    </message>
    <message>
      <source>Phase between HH and VV</source>
      <translation>Phase zwischen HH und VV</translation>
    </message>
    <message>
      <source>Phase less the flat earth</source>
      <translation>Phase ohne Flat-Earth-Anteil</translation>
    </message>
    <message>
      <source>Place each vertex at the height in its Z value, for example a reflector surveyed by GNSS.</source>
      <translation>Setzt jeden Stützpunkt auf die Höhe seines Z-Werts, etwa bei einem mit GNSS eingemessenen Reflektor.</translation>
    </message>
    <message>
      <source>Plot {number} has the radius {value}. Give metres above 0 and at most {limit}, with a point before any decimals.</source>
      <translation>Probefläche {number} hat den Radius {value}. Geben Sie Meter über 0 und höchstens {limit} an, mit einem Punkt vor den Nachkommastellen.</translation>
    </message>
    <message>
      <source>Plot {number} is a point without a radius. Set `radius`, or give it one in `radius_field`.</source>
      <translation>Probefläche {number} ist ein Punkt ohne Radius. Setzen Sie `radius`, oder geben Sie ihr einen in `radius_field`.</translation>
    </message>
    <message>
      <source>Plots</source>
      <translation>Probeflächen</translation>
    </message>
    <message>
      <source>Plots with statistics</source>
      <translation>Probeflächen mit Statistik</translation>
    </message>
    <message>
      <source>Points, lines or polygons in any coordinate system.</source>
      <translation>Punkte, Linien oder Polygone in einem beliebigen Koordinatensystem.</translation>
    </message>
    <message>
      <source>Pol.</source>
      <translation>Pol.</translation>
    </message>
    <message>
      <source>Polarimetric colour composite</source>
      <translation>Polarimetrisches Farbkomposit</translation>
    </message>
    <message>
      <source>Polarimetric decomposition</source>
      <translation>Polarimetrische Zerlegung</translation>
    </message>
    <message>
      <source>Polarimetric range profile</source>
      <translation>Polarimetrisches Entfernungsprofil</translation>
    </message>
    <message>
      <source>Polarisation</source>
      <translation>Polarisation</translation>
    </message>
    <message>
      <source>Polarisations</source>
      <translation>Polarisationen</translation>
    </message>
    <message>
      <source>Polygons in longitude and latitude. A name that ends in .kml gives a styled file for Google Earth.</source>
      <translation>Polygone in geografischer Länge und Breite. Ein Name mit der Endung .kml ergibt eine Datei mit Stil für Google Earth.</translation>
    </message>
    <message>
      <source>Polygons or points on the map, in any coordinate system.</source>
      <translation>Polygone oder Punkte auf der Karte, in beliebigem Koordinatensystem.</translation>
    </message>
    <message>
      <source>Polygons or points, on the map in any coordinate system, or drawn in slant range.</source>
      <translation>Polygone oder Punkte, auf der Karte in beliebigem Koordinatensystem oder in Schrägsicht gezeichnet.</translation>
    </message>
    <message>
      <source>Positions are longitude and latitude, with the height above the ellipsoid as Z. The tracks lie some kilometres beside the image, because the radar looks sideways.</source>
      <translation>Die Positionen sind geografische Länge und Breite, mit der Höhe über dem Ellipsoid als Z. Die Flugspuren liegen einige Kilometer neben dem Bild, weil das Radar zur Seite blickt.</translation>
    </message>
    <message>
      <source>Positions on your own DEM, and shadow and layover. Results on the product's heights need neither.</source>
      <translation>Positionen auf Ihrem eigenen Höhenmodell sowie Schatten und Layover. Ergebnisse auf den Höhen des Produkts brauchen beides nicht.</translation>
    </message>
    <message>
      <source>Power is averaged within so many metres of the place.</source>
      <translation>Die Leistung wird im Umkreis von so vielen Metern um den Ort gemittelt.</translation>
    </message>
    <message>
      <source>Problems were found</source>
      <translation>Es wurden Probleme gefunden</translation>
    </message>
    <message>
      <source>Problems: {problem}. Passed: {ok}. Skipped: {skipped}.</source>
      <translation>Probleme: {problem}. In Ordnung: {ok}. Entfallen: {skipped}.</translation>
    </message>
    <message>
      <source>Processing parameters</source>
      <translation>Prozessierungsparameter</translation>
    </message>
    <message>
      <source>Product folder</source>
      <translation>Produktordner</translation>
    </message>
    <message>
      <source>Product, Flight or Campaign Folder</source>
      <translation>Produkt-, Flug- oder Kampagnenordner</translation>
    </message>
    <message>
      <source>Products</source>
      <translation>Produkte</translation>
    </message>
    <message>
      <source>Profile</source>
      <translation>Profil</translation>
    </message>
    <message>
      <source>Puts a raster from slant range on the map, at the heights of your own elevation model.</source>
      <translation>Überträgt ein Raster aus der Schrägsicht auf die Karte, mit den Höhen Ihres eigenen Höhenmodells.</translation>
    </message>
    <message>
      <source>Puts a raster from slant range, the radar's own geometry, on the map.</source>
      <translation>Überträgt ein Raster aus der Schrägsicht, der Geometrie des Radars, auf die Karte.</translation>
    </message>
    <message>
      <source>Puts points, lines or polygons that were drawn on a slant-range image on the map.</source>
      <translation>Überträgt Punkte, Linien oder Polygone, die auf einem Schrägsichtbild gezeichnet wurden, auf die Karte.</translation>
    </message>
    <message>
      <source>QGIS cannot open it</source>
      <translation>QGIS kann die Datei nicht öffnen</translation>
    </message>
    <message>
      <source>Quicklooks</source>
      <translation>Quicklooks</translation>
    </message>
    <message>
      <source>Quicklooks and Plots</source>
      <translation>Quicklooks und Diagramme</translation>
    </message>
    <message>
      <source>RAT is DLR's own raster format. The plugin reads both alike.</source>
      <translation>RAT ist das eigene Rasterformat des DLR. Die Erweiterung liest beide gleichermaßen.</translation>
    </message>
    <message>
      <source>RAT, as in older deliveries</source>
      <translation>RAT, wie in älteren Lieferungen</translation>
    </message>
    <message>
      <source>Radar shadow</source>
      <translation>Radarschatten</translation>
    </message>
    <message>
      <source>Radar shadow and layover</source>
      <translation>Radarschatten und Layover</translation>
    </message>
    <message>
      <source>Radius</source>
      <translation>Radius</translation>
    </message>
    <message>
      <source>Radius of point plots in metres</source>
      <translation>Radius punktförmiger Probeflächen in Metern</translation>
    </message>
    <message>
      <source>Range</source>
      <translation>Entfernung</translation>
    </message>
    <message>
      <source>Range index</source>
      <translation>Entfernungsindex</translation>
    </message>
    <message>
      <source>Range index, ellipsoidal grid</source>
      <translation>Entfernungsindex, ellipsoidisches Gitter</translation>
    </message>
    <message>
      <source>Range index, lon/lat</source>
      <translation>Entfernungsindex, Länge/Breite</translation>
    </message>
    <message>
      <source>Range lookup table</source>
      <translation>Lookup-Tabelle für Entfernung</translation>
    </message>
    <message>
      <source>Range per height, linear</source>
      <translation>Entfernung je Höhe, linear</translation>
    </message>
    <message>
      <source>Range per height, quadratic</source>
      <translation>Entfernung je Höhe, quadratisch</translation>
    </message>
    <message>
      <source>Raster in slant range</source>
      <translation>Raster in Schrägsicht</translation>
    </message>
    <message>
      <source>Raster on the map</source>
      <translation>Raster in Kartengeometrie</translation>
    </message>
    <message>
      <source>Raster to measure</source>
      <translation>Zu messendes Raster</translation>
    </message>
    <message>
      <source>Raster to slant range</source>
      <translation>Raster in Schrägsicht übertragen</translation>
    </message>
    <message>
      <source>Rasters are written as GeoTIFF. End the name with .tif.</source>
      <translation>Raster werden als GeoTIFF geschrieben. Verwenden Sie die Endung .tif.</translation>
    </message>
    <message>
      <source>Read: {names}.</source>
      <translation>Gelesen: {names}.</translation>
    </message>
    <message>
      <source>Reading…</source>
      <translation>Wird gelesen…</translation>
    </message>
    <message>
      <source>Real track</source>
      <translation>Reale Flugspur</translation>
    </message>
    <message>
      <source>Red</source>
      <translation>Rot</translation>
    </message>
    <message>
      <source>Red, green and blue are HH - VV, HV and HH + VV in the Pauli composite, and VV, HV and HH in the lexicographic one.</source>
      <translation>Rot, Grün und Blau sind im Pauli-Komposit HH - VV, HV und HH + VV, im lexikografischen VV, HV und HH.</translation>
    </message>
    <message>
      <source>Red: {dem} ({reference}).</source>
      <translation>Rot: {dem} ({reference}).</translation>
    </message>
    <message>
      <source>Reference geometry</source>
      <translation>Referenzgeometrie</translation>
    </message>
    <message>
      <source>Reference track</source>
      <translation>Referenzspur</translation>
    </message>
    <message>
      <source>Regeocode on an elevation model</source>
      <translation>Mit Höhenmodell neu geokodieren</translation>
    </message>
    <message>
      <source>Regeocoded</source>
      <translation>Neu geokodiert</translation>
    </message>
    <message>
      <source>Remark</source>
      <translation>Bemerkung</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Bericht</translation>
    </message>
    <message>
      <source>Resampling</source>
      <translation>Abtastmethode</translation>
    </message>
    <message>
      <source>Resampling: {method}, because {reason}.</source>
      <translation>Neuabtastung: {method}, denn {reason}.</translation>
    </message>
    <message>
      <source>Resampling: {method}.</source>
      <translation>Abtastmethode: {method}.</translation>
    </message>
    <message>
      <source>Result</source>
      <translation>Ergebnis</translation>
    </message>
    <message>
      <source>Reverse the sign of kz where you turn the plugin's phase into heights.</source>
      <translation>Kehren Sie das Vorzeichen von kz um, wo Sie die Phase des Plugins in Höhen umrechnen.</translation>
    </message>
    <message>
      <source>S band (9 cm)</source>
      <translation>S-Band (9 cm)</translation>
    </message>
    <message>
      <source>SLC</source>
      <translation>SLC</translation>
    </message>
    <message>
      <source>SLC or amplitude</source>
      <translation>SLC oder Amplitude</translation>
    </message>
    <message>
      <source>SLC to gamma-0 map on an elevation model</source>
      <translation>Gamma-0-Karte aus SLC mit Höhenmodell</translation>
    </message>
    <message>
      <source>SLC to sigma-0 map</source>
      <translation>Sigma-0-Karte aus SLC</translation>
    </message>
    <message>
      <source>Sample folder</source>
      <translation>Beispielordner</translation>
    </message>
    <message>
      <source>Say whether your heights are measured from sea level or from the ellipsoid: the wrong one shifts the image by tens of metres. The log compares them with the product's own, and warns if they look mixed up.</source>
      <translation>Geben Sie an, ob Ihre Höhen ab dem Meeresspiegel oder ab dem Ellipsoid gemessen sind: Der falsche Bezug verschiebt das Bild um Dutzende Meter. Das Protokoll vergleicht sie mit denen des Produkts und warnt, wenn es nach einer Verwechslung aussieht.</translation>
    </message>
    <message>
      <source>Sea level, EGM2008 (Copernicus DEM)</source>
      <translation>Meeresspiegel, EGM2008 (Copernicus DEM)</translation>
    </message>
    <message>
      <source>Sea level, EGM96 (SRTM)</source>
      <translation>Meeresspiegel, EGM96 (SRTM)</translation>
    </message>
    <message>
      <source>Search names, values and remarks</source>
      <translation>Namen, Werte und Bemerkungen durchsuchen</translation>
    </message>
    <message>
      <source>Searching…</source>
      <translation>Suche läuft…</translation>
    </message>
    <message>
      <source>See Advanced Parameters.</source>
      <translation>Siehe „Fortgeschrittene Parameter“.</translation>
    </message>
    <message>
      <source>Select a layer of an F-SAR product.</source>
      <translation>Wählen Sie einen Layer eines F-SAR-Produkts.</translation>
    </message>
    <message>
      <source>Set `band` to one of its bands: {bands}.</source>
      <translation>Setzen Sie `band` auf eines der vorhandenen Bänder: {bands}.</translation>
    </message>
    <message>
      <source>Set it for a map, in the unit of the result's coordinate system. 10 to 20 m suit most stacks.</source>
      <translation>Für eine Karte anzugeben, in der Einheit des Koordinatensystems des Ergebnisses. 10 bis 20 m passen zu den meisten Stapeln.</translation>
    </message>
    <message>
      <source>Several files fit: {names}. Name the polarisation or the master.</source>
      <translation>Mehrere Dateien passen: {names}. Geben Sie die Polarisation oder den Master an.</translation>
    </message>
    <message>
      <source>Shadow</source>
      <translation>Schatten</translation>
    </message>
    <message>
      <source>Shadow and layover</source>
      <translation>Schatten und Layover</translation>
    </message>
    <message>
      <source>Shadow and layover cannot be told.</source>
      <translation>Schatten und Layover lassen sich nicht bestimmen.</translation>
    </message>
    <message>
      <source>Shadow and layover cannot be told. {reason}</source>
      <translation>Schatten und Layover lassen sich nicht bestimmen. {reason}</translation>
    </message>
    <message>
      <source>Shadow is not masked in this series, and would be drawn as low backscatter.</source>
      <translation>Schatten ist in dieser Zeitreihe nicht maskiert und würde als schwache Rückstreuung gezeichnet.</translation>
    </message>
    <message>
      <source>Shadow, layover and incidence</source>
      <translation>Schatten, Layover und Einfallswinkel</translation>
    </message>
    <message>
      <source>Shapes and grids agree.</source>
      <translation>Größen und Gitter stimmen überein.</translation>
    </message>
    <message>
      <source>Show in Slant-Range View</source>
      <translation>Im Schrägsichtfenster anzeigen</translation>
    </message>
    <message>
      <source>Sigma-0</source>
      <translation>Sigma-0</translation>
    </message>
    <message>
      <source>Sigma-0 (for soil and crops)</source>
      <translation>Sigma-0 (für Boden und Feldfrüchte)</translation>
    </message>
    <message>
      <source>Sigma-0 in decibels (sigma0_db)</source>
      <translation>Sigma-0 in Dezibel (sigma0_db)</translation>
    </message>
    <message>
      <source>Sigma-0 is backscatter per area of ground. Gamma-0 depends least on the incidence angle over forest. With an elevation model, both are terrain-flattened: corrected for its slopes and crowns. The last choice flattens gamma-0 even without one, on the product's own heights.</source>
      <translation>Sigma-0 ist die Rückstreuung je Bodenfläche. Gamma-0 hängt über Wald am wenigsten vom Einfallswinkel ab. Mit einem Höhenmodell sind beide geländekorrigiert, also um dessen Hänge und Kronen bereinigt. Die letzte Wahl korrigiert Gamma-0 auch ohne Höhenmodell, auf den Höhen des Produkts.</translation>
    </message>
    <message>
      <source>Simulates a small F-SAR product to try the other algorithms on.</source>
      <translation>Simuliert ein kleines F-SAR-Produkt zum Ausprobieren der anderen Algorithmen.</translation>
    </message>
    <message>
      <source>Single voids in {path} are filled from their neighbours.</source>
      <translation>Einzelne Lücken in {path} werden aus ihren Nachbarn gefüllt.</translation>
    </message>
    <message>
      <source>Single-pass</source>
      <translation>Single-Pass</translation>
    </message>
    <message>
      <source>Site</source>
      <translation>Gebiet</translation>
    </message>
    <message>
      <source>Slant range</source>
      <translation>Schrägsicht</translation>
    </message>
    <message>
      <source>Slant range to map</source>
      <translation>Von der Schrägsicht auf die Karte</translation>
    </message>
    <message>
      <source>Slant-Range View</source>
      <translation>Schrägsichtfenster</translation>
    </message>
    <message>
      <source>Slice</source>
      <translation>Schnitt</translation>
    </message>
    <message>
      <source>Sliding window</source>
      <translation>Gleitendes Fenster</translation>
    </message>
    <message>
      <source>Smooths the result over a square that is this many cells wide: 3, 5 or another odd number. 1 does not smooth.</source>
      <translation>Glättet das Ergebnis über ein Quadrat, das so viele Zellen breit ist: 3, 5 oder eine andere ungerade Zahl. 1 glättet nicht.</translation>
    </message>
    <message>
      <source>Stack for tomography</source>
      <translation>Stapel für die Tomographie</translation>
    </message>
    <message>
      <source>Start</source>
      <translation>Startseite</translation>
    </message>
    <message>
      <source>Statistics per Plot for All Dates</source>
      <translation>Statistik je Probefläche für alle Termine</translation>
    </message>
    <message>
      <source>Statistics per plot</source>
      <translation>Statistik je Probefläche</translation>
    </message>
    <message>
      <source>Subtracted: {names}.</source>
      <translation>Abgezogen: {names}.</translation>
    </message>
    <message>
      <source>Surface</source>
      <translation>Oberfläche</translation>
    </message>
    <message>
      <source>Surface model</source>
      <translation>Oberflächenmodell</translation>
    </message>
    <message>
      <source>T3 folder</source>
      <translation>T3-Ordner</translation>
    </message>
    <message>
      <source>Table of plots and passes</source>
      <translation>Tabelle der Probeflächen und Überflüge</translation>
    </message>
    <message>
      <source>Take heights from Z</source>
      <translation>Höhen aus Z übernehmen</translation>
    </message>
    <message>
      <source>Tells from the polarisations of a pass how the ground scatters: as a bare surface, as a volume such as a canopy, or by double bounce off trunks and walls.</source>
      <translation>Leitet aus den Polarisationen eines Überflugs ab, wie das Gelände streut: als offene Oberfläche, als Volumen wie ein Kronendach oder durch Zweifachreflexion an Stämmen und Mauern.</translation>
    </message>
    <message>
      <source>Tells whether a copy of a delivery is whole, and whether the plugin reads it rightly.</source>
      <translation>Stellt fest, ob die Kopie einer Lieferung vollständig ist und ob das Plugin sie richtig liest.</translation>
    </message>
    <message>
      <source>Test positions on a corner reflector or a road, and allow for the offset.</source>
      <translation>Prüfen Sie die Lage an einem Winkelreflektor oder einer Straße, und berücksichtigen Sie den Versatz.</translation>
    </message>
    <message>
      <source>Text in the column {name} is cut to {limit} bytes. A GeoPackage keeps it whole.</source>
      <translation>Text in der Spalte {name} wird auf {limit} Byte gekürzt. Ein GeoPackage behält ihn vollständig.</translation>
    </message>
    <message>
      <source>Text that a spreadsheet would run as a formula, such as {text}, now begins with an apostrophe. An .xlsx file or a GeoPackage keeps it as it is.</source>
      <translation>Text, den eine Tabellenkalkulation als Formel ausführen würde, etwa {text}, beginnt nun mit einem Apostroph. Eine .xlsx-Datei oder ein GeoPackage behält ihn unverändert.</translation>
    </message>
    <message>
      <source>That allows for its blending of amplitudes. In mean power, the difference is {level:+.1f} dB.</source>
      <translation>Dabei ist berücksichtigt, dass es Amplituden mittelt. In mittlerer Leistung beträgt der Unterschied {level:+.1f} dB.</translation>
    </message>
    <message>
      <source>That has no place on the map: it lies outside the image, or in shadow.</source>
      <translation>Das hat keinen Ort auf der Karte: Es liegt außerhalb des Bildes oder im Schatten.</translation>
    </message>
    <message>
      <source>The DEM has no height here.</source>
      <translation>Das Höhenmodell hat hier keine Höhe.</translation>
    </message>
    <message>
      <source>The DEM only places the plots, and backscatter keeps the product's incidence. {reason}</source>
      <translation>Das Höhenmodell verortet nur die Probeflächen, und die Rückstreuung behält den Einfallswinkel des Produkts. {reason}</translation>
    </message>
    <message>
      <source>The RAT header is damaged: {cause}. Copy the file again.</source>
      <translation>Der RAT-Header ist beschädigt: {cause}. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>The WGS84 ellipsoid</source>
      <translation>WGS84-Ellipsoid</translation>
    </message>
    <message>
      <source>The WGS84 ellipsoid (GNSS, F-SAR)</source>
      <translation>WGS84-Ellipsoid (GNSS, F-SAR)</translation>
    </message>
    <message>
      <source>The WGS84 ellipsoid, or a flat plane through the product's reference point, its fixpoint. Choose the plane to compare with the delivered slantdem file.</source>
      <translation>Das WGS84-Ellipsoid oder eine Ebene durch den Bezugspunkt des Produkts, seinen Fixpunkt. Wählen Sie die Ebene für den Vergleich mit der gelieferten slantdem-Datei.</translation>
    </message>
    <message>
      <source>The algorithms that this band can run</source>
      <translation>Die Algorithmen, die mit diesem Band laufen</translation>
    </message>
    <message>
      <source>The angle at which the beam meets the surface, in radians: 0 is head-on.</source>
      <translation>Der Winkel, unter dem der Strahl die Oberfläche trifft, im Bogenmaß: 0 ist senkrecht.</translation>
    </message>
    <message>
      <source>The area on the map that you need. Only that is read, which is much quicker for a small site. A result in slant range is the window that covers it.</source>
      <translation>Der benötigte Ausschnitt der Karte. Nur er wird gelesen, was bei einem kleinen Gebiet viel schneller geht. Ein Ergebnis in Schrägsicht ist das Fenster, das ihn abdeckt.</translation>
    </message>
    <message>
      <source>The bands are named, in the order HH, HV, VH, VV, and load as a colour composite with VV in red, HV in green and HH in blue.</source>
      <translation>Die Kanäle sind benannt, in der Folge HH, HV, VH, VV, und werden als Farbkomposit mit VV in Rot, HV in Grün und HH in Blau geladen.</translation>
    </message>
    <message>
      <source>The brightness is corrected by the product's incidence, not by the DEM. {reason}</source>
      <translation>Die Helligkeit wird mit dem Einfallswinkel des Produkts korrigiert, nicht mit dem Höhenmodell. {reason}</translation>
    </message>
    <message>
      <source>The chart is a web page. End the name with .html.</source>
      <translation>Das Diagramm ist eine Webseite. Lassen Sie den Namen auf .html enden.</translation>
    </message>
    <message>
      <source>The chart needs the Python package plotly. Install it, or leave `output_chart` out.</source>
      <translation>Das Diagramm braucht das Python-Paket plotly. Installieren Sie es, oder lassen Sie `output_chart` weg.</translation>
    </message>
    <message>
      <source>The circle reaches beyond the swath.</source>
      <translation>Der Kreis reicht über den Aufnahmestreifen hinaus.</translation>
    </message>
    <message>
      <source>The column of the SLC at which it begins.</source>
      <translation>Die Spalte des SLC, bei der es beginnt.</translation>
    </message>
    <message>
      <source>The column {name} has {count} values for {total} features. Give one for each.</source>
      <translation>Die Spalte {name} hat {count} Werte für {total} Objekte. Geben Sie für jedes Objekt einen an.</translation>
    </message>
    <message>
      <source>The column {name} is read as text, because of “{text}”. Write numbers like {example}.</source>
      <translation>Die Spalte {name} wird wegen „{text}“ als Text gelesen. Schreiben Sie Zahlen wie {example}.</translation>
    </message>
    <message>
      <source>The columns shadow and layover give the share of the plot in each, from 0 to 1. For backscatter, looks is the number of independent samples, and error_db the standard error from speckle alone. Unknown values are NULL. On forest and mountains, give an elevation model.</source>
      <translation>Die Spalten shadow und layover geben den Anteil der Probefläche in Schatten und Layover an, von 0 bis 1. Bei Rückstreuung ist looks die Zahl unabhängiger Pixel und error_db der Standardfehler allein durch Speckle. Unbekannte Werte sind NULL. Geben Sie für Wald und Gebirge ein Höhenmodell an.</translation>
    </message>
    <message>
      <source>The content of the rasters</source>
      <translation>Der Inhalt der Raster</translation>
    </message>
    <message>
      <source>The coordinate system cannot be used ({reason}). Assign the right one to the layer.</source>
      <translation>Das Koordinatensystem ist nicht verwendbar ({reason}). Weisen Sie dem Layer das richtige zu.</translation>
    </message>
    <message>
      <source>The coordinates of the placemark “{name}” are not longitudes and latitudes. Mend them.</source>
      <translation>Die Koordinaten der Ortsmarke „{name}“ sind keine Längen und Breiten. Korrigieren Sie sie.</translation>
    </message>
    <message>
      <source>The corners lie wholly beside the lookup tables.</source>
      <translation>Die Ecken liegen ganz neben den Lookup-Tabellen.</translation>
    </message>
    <message>
      <source>The corners of geo_poly against the lookup tables</source>
      <translation>Die Ecken von geo_poly gegenüber den Lookup-Tabellen</translation>
    </message>
    <message>
      <source>The curvature table is added.</source>
      <translation>Die Krümmungstabelle wird addiert.</translation>
    </message>
    <message>
      <source>The curvature table is subtracted.</source>
      <translation>Die Krümmungstabelle wird subtrahiert.</translation>
    </message>
    <message>
      <source>The data of some layers is no longer at {place}.</source>
      <translation>Die Daten einiger Layer liegen nicht mehr in {place}.</translation>
    </message>
    <message>
      <source>The delivered incidence against the one from the tables' heights</source>
      <translation>Der gelieferte Einfallswinkel gegenüber dem aus den Höhen der Tabellen</translation>
    </message>
    <message>
      <source>The features in slant range. A GeoPackage is best, since it keeps their coordinate system.</source>
      <translation>Die Objekte in Schrägsicht. Am besten eignet sich ein GeoPackage, da es ihr Koordinatensystem bewahrt.</translation>
    </message>
    <message>
      <source>The features in the coordinate system of the product's geocoded images.</source>
      <translation>Die Objekte im Koordinatensystem der geokodierten Bilder des Produkts.</translation>
    </message>
    <message>
      <source>The features keep their attributes and are placed at the product's own heights. Those that lie wholly outside the image are left out, and counted in the log.</source>
      <translation>Die Objekte behalten ihre Attribute und werden auf die Höhen des Produkts gesetzt. Objekte ganz außerhalb des Bildes werden ausgelassen und im Protokoll gezählt.</translation>
    </message>
    <message>
      <source>The features keep their attributes and overlay the SLC: the centre of the sample in row az and column rg is at x = rg + 0.5, y = -(az + 0.5). Edges follow the relief and are cut where the image ends. Invalid polygons are repaired.</source>
      <translation>Die Objekte behalten ihre Attribute und liegen deckungsgleich über dem SLC: Die Mitte des Pixels in Zeile az und Spalte rg liegt bei x = rg + 0.5, y = -(az + 0.5). Kanten folgen dem Relief und werden am Bildrand abgeschnitten. Ungültige Polygone werden repariert.</translation>
    </message>
    <message>
      <source>The features that are empty or lie wholly outside the image, unchanged.</source>
      <translation>Die Objekte, die leer sind oder ganz außerhalb des Bildes liegen, unverändert.</translation>
    </message>
    <message>
      <source>The file is truncated or its header is damaged: {shape} samples need {needed} bytes, and it has {size}. Copy the file again.</source>
      <translation>Die Datei ist unvollständig oder ihr Header ist beschädigt: {shape} Werte brauchen {needed} Bytes, sie hat aber {size}. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>The file is truncated: it is shorter than its header says. Copy it again.</source>
      <translation>Die Datei ist unvollständig: Sie ist kürzer, als ihr Header angibt. Kopieren Sie sie erneut.</translation>
    </message>
    <message>
      <source>The files of a delivery must agree with each other. This compares the amplitude images with the SLC, the geocoded images with the plugin's own geocoding, the lookup tables with the corners and the track, and phase and coherence with the plugin's interferogram. It reads only small windows, and takes seconds for each pass.</source>
      <translation>Die Dateien einer Lieferung müssen zueinander passen. Verglichen werden die Amplitudenbilder mit dem SLC, die geokodierten Bilder mit der Geokodierung der Erweiterung, die Lookup-Tabellen mit den Ecken und der Flugbahn sowie Phase und Kohärenz mit dem Interferogramm der Erweiterung. Gelesen werden nur kleine Ausschnitte, was je Überflug Sekunden dauert.</translation>
    </message>
    <message>
      <source>The files, each by itself</source>
      <translation>Die Dateien, jede für sich</translation>
    </message>
    <message>
      <source>The folder of a pass, a flight or a whole campaign. Every product below it is used.</source>
      <translation>Der Ordner eines Überflugs, eines Flugs oder einer ganzen Kampagne. Alle Produkte darunter werden verwendet.</translation>
    </message>
    <message>
      <source>The folder of the pass that the raster belongs to. Delivered files and results of this plugin find it by themselves, so set it only for other rasters, or if the product has moved.</source>
      <translation>Der Ordner des Überflugs, zu dem das Raster gehört. Bei gelieferten Dateien und Ergebnissen dieser Erweiterung wird er automatisch gefunden. Geben Sie ihn nur für andere Raster an oder wenn das Produkt verschoben wurde.</translation>
    </message>
    <message>
      <source>The folder to write into. An earlier sample there is replaced, and other files stay as they are.</source>
      <translation>Der Zielordner. Ein früheres Beispiel darin wird ersetzt, andere Dateien bleiben unverändert.</translation>
    </message>
    <message>
      <source>The geoid does not cover the product. Give one that does as `geoid`, or correct `heights`.</source>
      <translation>Das Geoid deckt das Produkt nicht ab. Geben Sie ein passendes als `geoid` an oder korrigieren Sie `heights`.</translation>
    </message>
    <message>
      <source>The ground (canopy height model)</source>
      <translation>Boden (Kronenhöhenmodell)</translation>
    </message>
    <message>
      <source>The height polynomials against the reference track</source>
      <translation>Die Höhenpolynome gegenüber der Referenzflugbahn</translation>
    </message>
    <message>
      <source>The height polynomials do not describe a radar above the ground. Copy the tables again.</source>
      <translation>Die Höhenpolynome beschreiben kein Radar über dem Boden. Kopieren Sie die Tabellen erneut.</translation>
    </message>
    <message>
      <source>The heights derived from it, and positions on a DEM, may be off by {metres:.1f} m or more.</source>
      <translation>Die daraus abgeleiteten Höhen und die Positionen auf einem Höhenmodell können um {metres:.1f} m oder mehr abweichen.</translation>
    </message>
    <message>
      <source>The heights span {span:g} m, but the height of ambiguity is as low as {ambiguity:.0f} m, so a scatterer can appear again that far above or below itself. Narrow `height_min` and `height_max`.</source>
      <translation>Die Höhen umfassen {span:g} m, aber die Mehrdeutigkeitshöhe sinkt bis auf {ambiguity:.0f} m, daher kann ein Streuer so weit über oder unter sich noch einmal erscheinen. Wählen Sie `height_min` und `height_max` enger.</translation>
    </message>
    <message>
      <source>The highest height (height_max), above the product's own.</source>
      <translation>Die größte Höhe (height_max), über der des Produkts.</translation>
    </message>
    <message>
      <source>The image to show. Selecting one in the Layers panel does the same.</source>
      <translation>Das anzuzeigende Bild. Sie können es auch im Layerfenster wählen.</translation>
    </message>
    <message>
      <source>The layer of heights to trace.</source>
      <translation>Der Höhenlayer, der eingezeichnet wird.</translation>
    </message>
    <message>
      <source>The level of amp against the SLC and the incidence</source>
      <translation>Der Pegel von amp gegenüber SLC und Einfallswinkel</translation>
    </message>
    <message>
      <source>The level of ampgeo against the plugin's geocoding of amp</source>
      <translation>Der Pegel von ampgeo gegenüber dem vom Plugin geokodierten amp</translation>
    </message>
    <message>
      <source>The lookup table has no usable cells. Copy the file again.</source>
      <translation>Die Lookup-Tabelle hat keine verwendbaren Zellen. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>The lookup tables reach none of the corners.</source>
      <translation>Die Lookup-Tabellen erreichen keine der Ecken.</translation>
    </message>
    <message>
      <source>The lookup tables stray by {misfit:.0f} samples from a straight track, so shadow and lit areas cannot be found. If the track was curved, use geocode or regeocode without `mask`. If not, copy the tables again.</source>
      <translation>Die Lookup-Tabellen weichen um {misfit:.0f} Pixel von einer geraden Flugbahn ab, daher lassen sich Schatten und beleuchtete Flächen nicht bestimmen. War die Flugbahn gekrümmt, verwenden Sie geocode oder regeocode ohne `mask`. Sonst kopieren Sie die Tabellen erneut.</translation>
    </message>
    <message>
      <source>The lowest height (height_min), above the product's own.</source>
      <translation>Die kleinste Höhe (height_min), über der des Produkts.</translation>
    </message>
    <message>
      <source>The lowest height must be below the highest.</source>
      <translation>Die kleinste Höhe muss unter der größten liegen.</translation>
    </message>
    <message>
      <source>The map is in slant range. Give the project the coordinate system of a map.</source>
      <translation>Die Karte liegt in Schrägsicht. Geben Sie dem Projekt das Koordinatensystem einer Karte.</translation>
    </message>
    <message>
      <source>The map is made without masking shadow. {reason}</source>
      <translation>Die Karte entsteht ohne Schattenmaske. {reason}</translation>
    </message>
    <message>
      <source>The mask is 0 where the surface is visible, 1 in shadow, 2 in layover and 3 in both. Layover is where echoes of several places mix: the ground in front of a forest, its edge, and the canopy just behind.</source>
      <translation>Die Maske ist 0, wo die Oberfläche sichtbar ist, 1 im Schatten, 2 im Layover und 3 in beidem. Im Layover mischen sich die Echos mehrerer Orte: der Boden vor einem Wald, sein Rand und die Kronen gleich dahinter.</translation>
    </message>
    <message>
      <source>The matrix on the result's grid, for PolSARpro, SNAP or polsartools. Call the folder T3.</source>
      <translation>Die Matrix auf dem Gitter des Ergebnisses, für PolSARpro, SNAP oder polsartools. Nennen Sie den Ordner T3.</translation>
    </message>
    <message>
      <source>The means are given as {target}, which `target` chooses.</source>
      <translation>Die Mittelwerte sind als {target} angegeben, wie in `target` gewählt.</translation>
    </message>
    <message>
      <source>The missing sr2geo3d tables cannot be derived from it.</source>
      <translation>Die fehlenden sr2geo3d-Tabellen lassen sich daraus nicht ableiten.</translation>
    </message>
    <message>
      <source>The new columns are pixels (valid samples) and coverage (the share of the plot that has valid samples, from 0 to 1). Backscatter also gets mean_db, enl (equivalent number of looks: the squared mean over the variance) and incidence_deg. Any other raster gets mean and stdev, which for phase are circular. With several bands, each has its own columns. A plot outside the image has 0 pixels and NULL for its means.</source>
      <translation>Die neuen Spalten sind pixels (gültige Pixel) und coverage (Anteil der Probefläche mit gültigen Pixeln, von 0 bis 1). Rückstreuung erhält außerdem mean_db, enl (äquivalente Anzahl von Looks: Quadrat des Mittelwerts geteilt durch die Varianz) und incidence_deg. Jedes andere Raster erhält mean und stdev, bei Phasen als zirkuläre Größen. Bei mehreren Kanälen hat jeder eigene Spalten. Eine Probefläche außerhalb des Bildes hat 0 Pixel und NULL als Mittelwerte.</translation>
    </message>
    <message>
      <source>The offset of amp against the SLC</source>
      <translation>Der Versatz von amp gegenüber dem SLC</translation>
    </message>
    <message>
      <source>The parameters have no geo_poly.</source>
      <translation>Die Parameter enthalten kein geo_poly.</translation>
    </message>
    <message>
      <source>The parameters lack {names}, so every sample is taken as independent.</source>
      <translation>In den Parametern fehlt {names}, daher gilt jedes Pixel als unabhängig.</translation>
    </message>
    <message>
      <source>The parameters lack {names}, so looks and error_db stay empty.</source>
      <translation>In den Parametern fehlt {names}, daher bleiben looks und error_db leer.</translation>
    </message>
    <message>
      <source>The parameters lack {names}, so {down} × {across} looks are a guess. Set `looks_az` and `looks_rg`.</source>
      <translation>In den Parametern fehlt {names}, daher sind {down} × {across} Looks nur geschätzt. Geben Sie `looks_az` und `looks_rg` an.</translation>
    </message>
    <message>
      <source>The passes differ in heading or look side: {first} and {second} look at the ground from directions {degrees:.0f}° apart. Slopes, forest edges and crop rows then differ by decibels without any change. To compare like with like, choose `passes`.</source>
      <translation>Die Überflüge unterscheiden sich in Flug- oder Blickrichtung: {first} und {second} sehen den Boden aus Richtungen, die {degrees:.0f}° auseinanderliegen. Hänge, Waldränder und Saatreihen weichen dann auch ohne Veränderung um Dezibel ab. Um Gleiches zu vergleichen, wählen Sie mit `passes` aus.</translation>
    </message>
    <message>
      <source>The passes differ in incidence: by {degrees:.0f}° between {first} and {second}. Backscatter then differs without any change, most of all on bare soil and water. To compare like with like, choose `passes`.</source>
      <translation>Die Überflüge unterscheiden sich im Einfallswinkel: um {degrees:.0f}° zwischen {first} und {second}. Die Rückstreuung weicht dann auch ohne Veränderung ab, am meisten auf offenem Boden und Wasser. Um Gleiches zu vergleichen, wählen Sie mit `passes` aus.</translation>
    </message>
    <message>
      <source>The passes see {count} plots at different angles, up to {degrees:.0f}° apart. Backscatter then differs without any change. Compare rows of like incidence_deg, and for forest set `target` to gamma0.</source>
      <translation>Die Überflüge sehen {count} Probeflächen unter verschiedenen Winkeln, bis zu {degrees:.0f}° auseinander. Die Rückstreuung weicht dann auch ohne Veränderung ab. Vergleichen Sie Zeilen mit ähnlichem incidence_deg, und setzen Sie für Wald `target` auf gamma0.</translation>
    </message>
    <message>
      <source>The passes to map, separated by commas, such as 0101,0301. The last four digits of an id will do where they are unique. By default, all.</source>
      <translation>Die abzubildenden Überflüge, durch Kommas getrennt, etwa 0101,0301. Die letzten vier Ziffern einer Kennung genügen, wenn sie eindeutig sind. Standard sind alle.</translation>
    </message>
    <message>
      <source>The plots are taken to be in the slant range of pass {own}. Those of another pass would lie wrong.</source>
      <translation>Es wird angenommen, dass die Probeflächen in der Schrägsicht von Überflug {own} liegen. Die eines anderen Überflugs lägen falsch.</translation>
    </message>
    <message>
      <source>The plots, once for each pass and band. A name that ends in .csv gives a plain table.</source>
      <translation>Die Probeflächen, je einmal pro Überflug und Band. Ein Name auf .csv ergibt eine einfache Tabelle.</translation>
    </message>
    <message>
      <source>The plots, with more columns.</source>
      <translation>Die Probeflächen, mit weiteren Spalten.</translation>
    </message>
    <message>
      <source>The plugin failed on it ({error}).</source>
      <translation>Das Plugin ist daran gescheitert ({error}).</translation>
    </message>
    <message>
      <source>The product has no sr2geo3d tables, so its heights are derived from the reference track {name}.</source>
      <translation>Das Produkt hat keine sr2geo3d-Tabellen, daher werden seine Höhen aus der Referenzspur {name} abgeleitet.</translation>
    </message>
    <message>
      <source>The product's local plane</source>
      <translation>Lokale Ebene des Produkts</translation>
    </message>
    <message>
      <source>The project's transformation between {first} and {second} cannot be used ({reason}). Install its grid, or choose another under Project &gt; Properties &gt; Transformations.</source>
      <translation>Die Transformation des Projekts zwischen {first} und {second} ist nicht verwendbar ({reason}). Installieren Sie ihr Gitter oder wählen Sie unter Projekt &gt; Eigenschaften &gt; Transformationen eine andere.</translation>
    </message>
    <message>
      <source>The project's transformation between {first} and {second} is used.</source>
      <translation>Die Transformation des Projekts zwischen {first} und {second} wird verwendet.</translation>
    </message>
    <message>
      <source>The radar image at full resolution (single-look complex): an slc or slc_coreg file of one polarisation, or its layer.</source>
      <translation>Das Radarbild in voller Auflösung (Single-Look Complex): eine slc- oder slc_coreg-Datei einer Polarisation oder ihr Layer.</translation>
    </message>
    <message>
      <source>The radar's frequency band. Needed only if the passes have several.</source>
      <translation>Das Frequenzband des Radars. Nur nötig, wenn die Überflüge mehrere haben.</translation>
    </message>
    <message>
      <source>The radar's frequency band. Needed only if the product has several and the input does not tell.</source>
      <translation>Das Frequenzband des Radars. Nur nötig, wenn das Produkt mehrere hat und es nicht aus der Eingabe hervorgeht.</translation>
    </message>
    <message>
      <source>The raster is measured as it is, without resampling. Backscatter is calibrated, averaged as power and then given in decibels, because a mean of decibels would be too low. Plots may overlap.</source>
      <translation>Das Raster wird gemessen, wie es ist, ohne neu abgetastet zu werden. Rückstreuung wird kalibriert, als Leistung gemittelt und erst danach in Dezibel umgerechnet, denn ein Mittel von Dezibelwerten wäre zu niedrig. Probeflächen dürfen sich überlappen.</translation>
    </message>
    <message>
      <source>The reference track is not straight.</source>
      <translation>Die Referenzflugbahn ist nicht gerade.</translation>
    </message>
    <message>
      <source>The report is a web page. End the name with .html.</source>
      <translation>Der Bericht ist eine Webseite. Lassen Sie den Namen auf .html enden.</translation>
    </message>
    <message>
      <source>The result is in slant range, where height 0 is the surface that the phases were flattened to: the processor's DEM, or the flat earth if no pha_dem is delivered. For a map, set a cell size: each height is then put in its own place, and counts from the product's height at the cell. Neither need be the ground.</source>
      <translation>Das Ergebnis liegt in Schrägsicht, wo Höhe 0 die Fläche ist, deren Phase abgezogen wurde: das DEM des Prozessors oder, wenn kein pha_dem geliefert ist, die flache Erde. Geben Sie für eine Karte eine Zellgröße an: Jede Höhe kommt dann an ihren eigenen Ort und zählt von der Höhe des Produkts in der Zelle aus. Keines von beiden ist zwingend der Boden.</translation>
    </message>
    <message>
      <source>The result is in slant range. For a map, set a cell size or a grid, and leave the looks empty: each cell then averages all its samples. Do not geocode onto coarse cells afterwards, because a mean of entropies is not the entropy of the mean. With only a coordinate system or an elevation model, the map has the product's cell size.</source>
      <translation>Das Ergebnis liegt in Schrägsicht. Geben Sie für eine Karte eine Zellgröße oder ein Gitter an, und lassen Sie die Looks leer: Jede Zelle mittelt dann all ihre Pixel. Geokodieren Sie nicht nachträglich auf grobe Zellen, denn ein Mittel von Entropien ist nicht die Entropie des Mittels. Mit nur einem Koordinatensystem oder einem Höhenmodell hat die Karte die Zellgröße des Produkts.</translation>
    </message>
    <message>
      <source>The result lies exactly on the delivered geocoded images, at the product's own heights. Whatever stands above those, such as a forest, appears shifted towards the flight track. To correct that with your own heights, use Regeocode, or Backscatter map for backscatter.</source>
      <translation>Das Ergebnis liegt genau auf den gelieferten geokodierten Bildern, auf den Höhen des Produkts. Was darüber aufragt, etwa ein Wald, erscheint zur Flugbahn hin verschoben. Um das mit eigenen Höhen zu korrigieren, geokodieren Sie mit Höhenmodell neu oder nehmen Sie für Rückstreuung die Rückstreukarte.</translation>
    </message>
    <message>
      <source>The result overlays the SLC sample by sample, so the two can be compared without resampling the radar data. The raster is resampled once, and by default whole-numbered classes are never blended. Use the same looks as for the radar image that you compare it with.</source>
      <translation>Das Ergebnis deckt sich Pixel für Pixel mit dem SLC, sodass sich beide vergleichen lassen, ohne die Radardaten neu abzutasten. Das Raster wird einmal neu abgetastet; ganzzahlige Klassen werden dabei standardmäßig nie vermischt. Verwenden Sie dieselben Looks wie für das Radarbild, mit dem Sie vergleichen.</translation>
    </message>
    <message>
      <source>The result stays in the input's geometry, slant range or map. Each sample is corrected for its incidence angle, then the looks are averaged as power, and decibels are taken last. Samples outside the product's mask, or with an incidence outside 0° to 90°, do not count.</source>
      <translation>Das Ergebnis bleibt in der Geometrie der Eingabe, Schrägsicht oder Karte. Jedes Pixel wird mit seinem Einfallswinkel korrigiert, dann werden die Looks als Leistung gemittelt und zuletzt in Dezibel umgerechnet. Pixel außerhalb der Maske des Produkts oder mit einem Einfallswinkel außerhalb von 0° bis 90° zählen nicht.</translation>
    </message>
    <message>
      <source>The same shape, and 0.01 cells</source>
      <translation>Dieselbe Größe, und 0,01 Zellen</translation>
    </message>
    <message>
      <source>The sample is in {folder}, with a surface model and field plots to try things on.</source>
      <translation>Das Beispiel liegt in {folder}, mit einem Oberflächenmodell und Probeflächen zum Ausprobieren.</translation>
    </message>
    <message>
      <source>The sample would overwrite this file. Move it away, or choose another folder.</source>
      <translation>Das Beispiel würde diese Datei überschreiben. Verschieben Sie sie oder wählen Sie einen anderen Ordner.</translation>
    </message>
    <message>
      <source>The secondaries to use, separated by commas, such as 0102,0103. The last four digits of an id will do where they are unique. By default, all.</source>
      <translation>Die zu verwendenden koregistrierten Überflüge, durch Kommas getrennt, etwa 0102,0103. Die letzten vier Ziffern einer Kennung genügen, wo sie eindeutig sind. Vorgabe sind alle.</translation>
    </message>
    <message>
      <source>The series has these dates: {dates}.</source>
      <translation>Die Zeitreihe hat diese Termine: {dates}.</translation>
    </message>
    <message>
      <source>The shapes and grids of the files</source>
      <translation>Die Größen und Gitter der Dateien</translation>
    </message>
    <message>
      <source>The shift of ampgeo against the plugin's geocoding of amp</source>
      <translation>Der Versatz von ampgeo gegenüber dem vom Plugin geokodierten amp</translation>
    </message>
    <message>
      <source>The sign of kz against the slope of pha_dem in range</source>
      <translation>Das Vorzeichen von kz gegenüber der Steigung von pha_dem in Entfernung</translation>
    </message>
    <message>
      <source>The signs differ in {share:.0f} % of the samples.</source>
      <translation>Die Vorzeichen unterscheiden sich in {share:.0f} % der Pixel.</translation>
    </message>
    <message>
      <source>The site to map, which is much quicker than whole passes. It is needed where the passes do not overlap. Those that miss it are left out.</source>
      <translation>Das abzubildende Gebiet, was viel schneller geht als ganze Überflüge. Es ist nötig, wenn sich die Überflüge nicht überlappen. Überflüge, die es verfehlen, werden ausgelassen.</translation>
    </message>
    <message>
      <source>The spacings and the cell size must be positive.</source>
      <translation>Die Pixelabstände und die Zellengröße müssen positiv sein.</translation>
    </message>
    <message>
      <source>The speckle's error is unknown.</source>
      <translation>Der Fehler durch Speckle ist unbekannt.</translation>
    </message>
    <message>
      <source>The stack has no {channel}. Choose one of {channels}.</source>
      <translation>Der Stapel hat kein {channel}. Wählen Sie aus {channels}.</translation>
    </message>
    <message>
      <source>The sub-sampling of amp</source>
      <translation>Die Unterabtastung von amp</translation>
    </message>
    <message>
      <source>The surface on which the plots lie, such as a lidar model of the canopy. It tells which samples show each plot, and corrects sigma-0 and gamma-0 for slopes and crowns. By default, the plots lie on the product's own heights.</source>
      <translation>Die Oberfläche, auf der die Probeflächen liegen, etwa ein Lidar-Modell des Kronendachs. Sie bestimmt, welche Pixel jede Probefläche zeigen, und korrigiert Sigma-0 und Gamma-0 für Hänge und Kronen. Ohne sie liegen die Probeflächen auf den Höhen des Produkts.</translation>
    </message>
    <message>
      <source>The two images do not match at any shift of up to {reach} cells.</source>
      <translation>Die beiden Bilder passen bei keinem Versatz von bis zu {reach} Zellen zusammen.</translation>
    </message>
    <message>
      <source>The two images do not match at any shift of up to {reach} samples of amp.</source>
      <translation>Die beiden Bilder passen bei keiner Verschiebung von bis zu {reach} Pixeln von amp zusammen.</translation>
    </message>
    <message>
      <source>The two limits should lie less than the height of ambiguity apart.</source>
      <translation>Die beiden Grenzen sollten um weniger als die Mehrdeutigkeitshöhe auseinanderliegen.</translation>
    </message>
    <message>
      <source>Their corners lie up to {distance:.0f} m apart.</source>
      <translation>Ihre Ecken liegen bis zu {distance:.0f} m auseinander.</translation>
    </message>
    <message>
      <source>There are no sr2geo3d tables, so heights are derived from the reference track.</source>
      <translation>Es gibt keine sr2geo3d-Tabellen, daher werden die Höhen aus der Referenzspur abgeleitet.</translation>
    </message>
    <message>
      <source>There is a row for each plot in each pass and band covering it. It has the plot's attributes, the pass and its date, and the backscatter of each polarisation in decibels, averaged as power over the SLC's own samples. Entropy, anisotropy, alpha and the co-polar phase are those of the plot's mean matrix. What needs a polarisation that the pass lacks is NULL.</source>
      <translation>Für jede Probefläche gibt es eine Zeile je Überflug und Band, die sie erfassen. Sie enthält die Attribute der Probefläche, den Überflug mit Datum und die Rückstreuung jeder Polarisation in Dezibel, als Leistung über die Pixel des SLC gemittelt. Entropie, Anisotropie, Alpha und die kopolare Phase sind die der mittleren Matrix der Probefläche. Was eine fehlende Polarisation bräuchte, ist NULL.</translation>
    </message>
    <message>
      <source>There is no {prefix} file.</source>
      <translation>Es gibt keine Datei {prefix}.</translation>
    </message>
    <message>
      <source>There is one polygon per product and band, with campaign, flight, pass, processing version (try), band, polarisations, site, date, heading, look side and folder. A pass with interferometric data alone has none.</source>
      <translation>Je Produkt und Band entsteht ein Polygon mit Kampagne, Flug, Überflug, Prozessierungsversion (try), Band, Polarisationen, Gebiet, Datum, Kurs, Blickrichtung und Ordner. Ein Überflug mit nur interferometrischen Daten hat keines.</translation>
    </message>
    <message>
      <source>These cells become no-data. Shadow is what the radar cannot see. In layover, the echo of a slope or a forest's edge is mixed with that of other ground.</source>
      <translation>Diese Zellen bleiben leer. Schatten ist, was das Radar nicht sieht. Im Layover mischt sich das Echo eines Hangs oder Waldrands mit dem anderer Stellen.</translation>
    </message>
    <message>
      <source>These passes have no band {band}, and are left out: {passes}.</source>
      <translation>Diese Überflüge haben kein Band {band} und werden ausgelassen: {passes}.</translation>
    </message>
    <message>
      <source>This format cannot hold the column {name}. End the name with .gpkg.</source>
      <translation>Dieses Format kann die Spalte {name} nicht speichern. Verwenden Sie die Endung .gpkg.</translation>
    </message>
    <message>
      <source>This format holds only longitude and latitude, not slant range. End the name with .gpkg.</source>
      <translation>Dieses Format speichert nur geografische Länge und Breite, keine Schrägsicht. Verwenden Sie die Endung .gpkg.</translation>
    </message>
    <message>
      <source>This format renames columns: {names}. A GeoPackage keeps them.</source>
      <translation>Dieses Format benennt Spalten um: {names}. Ein GeoPackage behält die Namen.</translation>
    </message>
    <message>
      <source>This is RAT version 1, which F-SAR does not deliver. Convert it to version 2.</source>
      <translation>Dies ist RAT-Version 1, die F-SAR nicht liefert. Wandeln Sie die Datei in Version 2 um.</translation>
    </message>
    <message>
      <source>This is a file of an F-SAR delivery. Choose another name.</source>
      <translation>Diese Datei gehört zu einer F-SAR-Lieferung. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>This is a folder or a device. Give the name of a file.</source>
      <translation>Dies ist ein Ordner oder ein Gerät. Geben Sie den Namen einer Datei an.</translation>
    </message>
    <message>
      <source>This is not a RAT file: it does not begin with RAT2. Copy the file again.</source>
      <translation>Dies ist keine RAT-Datei: Sie beginnt nicht mit RAT2. Kopieren Sie die Datei erneut.</translation>
    </message>
    <message>
      <source>This needs the SLCs of {needed}, but band {band} has {found}. Choose another band or pass.</source>
      <translation>Dafür sind die SLCs von {needed} nötig, Band {band} hat aber {found}. Wählen Sie ein anderes Band oder einen anderen Überflug.</translation>
    </message>
    <message>
      <source>This output is also an input or another output. Choose another name.</source>
      <translation>Diese Ausgabe ist zugleich eine Eingabe oder eine andere Ausgabe. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>This pass has images only in slant range. For one on the map, load its master, {master}.</source>
      <translation>Dieser Überflug hat nur Bilder in Schrägsicht. Für ein Bild auf der Karte laden Sie seinen Master, {master}.</translation>
    </message>
    <message>
      <source>This picture cannot be read.</source>
      <translation>Dieses Bild kann nicht gelesen werden.</translation>
    </message>
    <message>
      <source>This place lies outside the coordinate system of the data.</source>
      <translation>Dieser Ort liegt außerhalb des Koordinatensystems der Daten.</translation>
    </message>
    <message>
      <source>This reference track does not fit the lookup tables.</source>
      <translation>Diese Referenzspur passt nicht zu den Lookup-Tabellen.</translation>
    </message>
    <message>
      <source>This reference track is curved: it strays {metres:.1f} m from a straight line.</source>
      <translation>Diese Referenzspur ist gekrümmt: Sie weicht um {metres:.1f} m von einer Geraden ab.</translation>
    </message>
    <message>
      <source>This reference track misfits the corners of the image by {metres:.1f} m.</source>
      <translation>Diese Referenzspur passt um {metres:.1f} m nicht zu den Ecken des Bildes.</translation>
    </message>
    <message>
      <source>Tie points</source>
      <translation>Verknüpfungspunkte</translation>
    </message>
    <message>
      <source>Tie points, baseline calibration</source>
      <translation>Verknüpfungspunkte, Basislinienkalibrierung</translation>
    </message>
    <message>
      <source>Tie points, height error</source>
      <translation>Verknüpfungspunkte, Höhenfehler</translation>
    </message>
    <message>
      <source>Time (UTC)</source>
      <translation>Zeit (UTC)</translation>
    </message>
    <message>
      <source>Time series</source>
      <translation>Zeitreihe</translation>
    </message>
    <message>
      <source>To</source>
      <translation>Bis</translation>
    </message>
    <message>
      <source>To load a pass, select its footprint and choose Raster ▸ F-SAR ▸ Load This Pass.</source>
      <translation>Um einen Überflug zu laden, wählen Sie seinen Umriss und dann Raster ▸ F-SAR ▸ Diesen Überflug laden.</translation>
    </message>
    <message>
      <source>To map them all, use timeseries (Time series).</source>
      <translation>Um alle abzubilden, verwenden Sie timeseries (Zeitreihe).</translation>
    </message>
    <message>
      <source>Tomogram</source>
      <translation>Tomogramm</translation>
    </message>
    <message>
      <source>Too few samples are valid in both.</source>
      <translation>Zu wenige Pixel sind in beiden gültig.</translation>
    </message>
    <message>
      <source>Too few valid samples lie in the circle.</source>
      <translation>Im Kreis liegen zu wenige gültige Pixel.</translation>
    </message>
    <message>
      <source>Topographic phase</source>
      <translation>Topografische Phase</translation>
    </message>
    <message>
      <source>Track points</source>
      <translation>Flugspurpunkte</translation>
    </message>
    <message>
      <source>Tracks</source>
      <translation>Flugspuren</translation>
    </message>
    <message>
      <source>True Ground Proportions</source>
      <translation>Wahre Proportionen am Boden</translation>
    </message>
    <message>
      <source>Try</source>
      <translation>Version</translation>
    </message>
    <message>
      <source>Try {name}</source>
      <translation>Version {name}</translation>
    </message>
    <message>
      <source>Turns an SLC or an amplitude image into calibrated backscatter: beta-0, sigma-0 or gamma-0.</source>
      <translation>Wandelt ein SLC oder ein Amplitudenbild in kalibrierte Rückstreuung um: Beta-0, Sigma-0 oder Gamma-0.</translation>
    </message>
    <message>
      <source>Two later flights, one of them in the opposite heading, show how the crops change.</source>
      <translation>Zwei spätere Flüge, einer davon in Gegenrichtung, zeigen, wie sich die Feldfrüchte ändern.</translation>
    </message>
    <message>
      <source>Unfinished downloads: {names}.</source>
      <translation>Unvollständige Downloads: {names}.</translation>
    </message>
    <message>
      <source>Unflattened phase</source>
      <translation>Nicht reduzierte Phase</translation>
    </message>
    <message>
      <source>Unwrapped phase</source>
      <translation>Abgewickelte Phase</translation>
    </message>
    <message>
      <source>Use This Stretch for All Passes</source>
      <translation>Diese Streckung für alle Überflüge verwenden</translation>
    </message>
    <message>
      <source>Use the delivered coh, and copy the INF folder and the master again from one try.</source>
      <translation>Verwenden Sie das gelieferte coh, und kopieren Sie den INF-Ordner und den Master erneut aus derselben Prozessierung.</translation>
    </message>
    <message>
      <source>Use the delivered pha instead of the plugin's phase.</source>
      <translation>Verwenden Sie das gelieferte pha statt der Phase des Plugins.</translation>
    </message>
    <message>
      <source>Valid</source>
      <translation>Gültig</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>Wert</translation>
    </message>
    <message>
      <source>Values</source>
      <translation>Werte</translation>
    </message>
    <message>
      <source>Values are placed at the product's heights. For a raster of a forest, give its canopy as elevation model, or it lands about a tree's height too far from the track.</source>
      <translation>Die Werte werden auf den Höhen des Produkts platziert. Geben Sie für das Raster eines Waldes dessen Kronendach als Höhenmodell an, sonst liegt es etwa eine Baumhöhe zu weit von der Flugbahn entfernt.</translation>
    </message>
    <message>
      <source>Values as</source>
      <translation>Werte als</translation>
    </message>
    <message>
      <source>Vector to map</source>
      <translation>Vektor auf die Karte übertragen</translation>
    </message>
    <message>
      <source>Vector to slant range</source>
      <translation>Vektor in Schrägsicht übertragen</translation>
    </message>
    <message>
      <source>Verdict</source>
      <translation>Urteil</translation>
    </message>
    <message>
      <source>Vertical wavenumber</source>
      <translation>Vertikale Wellenzahl</translation>
    </message>
    <message>
      <source>Visible</source>
      <translation>Sichtbar</translation>
    </message>
    <message>
      <source>Volume</source>
      <translation>Volumen</translation>
    </message>
    <message>
      <source>Was exported from a layer that shows {quantity} in decibels. Set `input_kind` to {quantity}_db.</source>
      <translation>Wurde aus einem Layer exportiert, der {quantity} in Dezibel zeigt. Setzen Sie `input_kind` auf {quantity}_db.</translation>
    </message>
    <message>
      <source>Was made on a DEM. Give that as `dem` too.</source>
      <translation>Wurde auf einem Höhenmodell erstellt. Geben Sie dieses auch als `dem` an.</translation>
    </message>
    <message>
      <source>Was made without pha_dem, so its heights have no place on the map.</source>
      <translation>Wurde ohne pha_dem erzeugt, daher haben seine Höhen keinen Ort auf der Karte.</translation>
    </message>
    <message>
      <source>Was placed on another DEM, so plots in slant range would miss it. Use the raster in slant range.</source>
      <translation>Wurde auf ein anderes Höhenmodell gelegt, sodass Probeflächen in Schrägsicht es verfehlen würden. Verwenden Sie das Raster in Schrägsicht.</translation>
    </message>
    <message>
      <source>Was placed on another DEM, so the product's incidence no longer lies under it. Calibrate first, or give the matching `incidence`.</source>
      <translation>Wurde mit einem anderen DEM geokodiert, daher passen die Einfallswinkel des Produkts nicht mehr dazu. Kalibrieren Sie zuerst oder geben Sie die passenden als `incidence` an.</translation>
    </message>
    <message>
      <source>Was written by a later version of the F-SAR plugin. Update the plugin.</source>
      <translation>Wurde von einer neueren Version der F-SAR-Erweiterung geschrieben. Aktualisieren Sie die Erweiterung.</translation>
    </message>
    <message>
      <source>Web pages</source>
      <translation>Webseiten</translation>
    </message>
    <message>
      <source>What a height of 0 m means in your data. F-SAR measures from the ellipsoid, but most elevation models from sea level, and mixing them up moves the result by tens of metres. The Copernicus DEM uses EGM2008, and SRTM EGM96. Automatic follows the data's vertical coordinate system, and takes the ellipsoid if there is none. Choose the ground for a canopy height model: it is added to the product's own heights, which may already include trees.</source>
      <translation>Was die Höhe 0 m in Ihren Daten bedeutet. F-SAR misst ab dem Ellipsoid, die meisten Höhenmodelle aber ab dem Meeresspiegel, und eine Verwechslung verschiebt das Ergebnis um Dutzende Meter. Das Copernicus DEM verwendet EGM2008, SRTM EGM96. Automatisch folgt dem vertikalen Koordinatensystem der Daten und nimmt das Ellipsoid, wenn es keines gibt. Wählen Sie den Boden für ein Kronenhöhenmodell: Es wird zu den Höhen des Produkts addiert, die schon Bäume enthalten können.</translation>
    </message>
    <message>
      <source>What else lies in the folders</source>
      <translation>Was sonst in den Ordnern liegt</translation>
    </message>
    <message>
      <source>What it decides, and what to do</source>
      <translation>Was davon abhängt, und was zu tun ist</translation>
    </message>
    <message>
      <source>What the DEM's values are above (heights).</source>
      <translation>Ab wo die Werte des Höhenmodells gemessen sind (heights).</translation>
    </message>
    <message>
      <source>What was examined is undamaged, and the plugin's reading holds wherever it could be compared.</source>
      <translation>Das Geprüfte ist unbeschädigt, und das Plugin liest es überall richtig, wo sich das vergleichen ließ.</translation>
    </message>
    <message>
      <source>What was examined is undamaged, but has nothing to compare. Check a whole pass, with RGI and GTC.</source>
      <translation>Das Geprüfte ist unbeschädigt, bietet aber nichts zum Vergleichen. Prüfen Sie einen ganzen Überflug mit RGI und GTC.</translation>
    </message>
    <message>
      <source>What you can do with the files at hand.</source>
      <translation>Was Sie mit den vorhandenen Dateien tun können.</translation>
    </message>
    <message>
      <source>Where a pass has several tries, the highest is used. A damaged pass is reported, and the others are mapped. A warning tells if the passes differ so much in heading or incidence that this can be taken for change.</source>
      <translation>Hat ein Überflug mehrere Versionen, wird die höchste verwendet. Ein beschädigter Überflug wird gemeldet, die übrigen werden abgebildet. Eine Warnung erscheint, wenn sich Flugrichtung oder Einfallswinkel so stark unterscheiden, dass dies für eine Veränderung gehalten werden kann.</translation>
    </message>
    <message>
      <source>Where amp lies over the SLC, and so where it is geocoded to.</source>
      <translation>Wo amp über dem SLC liegt, und damit, wohin es geokodiert wird.</translation>
    </message>
    <message>
      <source>Where every map lies on the Earth. Half a cell along both axes would mean that the grid's origin is a cell's centre, and not its corner as the plugin reads it.</source>
      <translation>Wo jede Karte auf der Erde liegt. Eine halbe Zelle in beiden Achsen hieße, dass der Ursprung des Gitters die Mitte einer Zelle ist und nicht ihre Ecke, wie das Plugin ihn liest.</translation>
    </message>
    <message>
      <source>Whether a file of full length was written to its end. If not, results have gaps or wrong values.</source>
      <translation>Ob eine Datei voller Länge bis zum Ende geschrieben wurde. Sonst haben Ergebnisse Lücken oder falsche Werte.</translation>
    </message>
    <message>
      <source>Whether decibels from the SLC and from amp agree. If not, one of them is off by this much.</source>
      <translation>Ob die Dezibel aus dem SLC und aus amp übereinstimmen. Wenn nicht, weicht eines von beiden um so viel ab.</translation>
    </message>
    <message>
      <source>Whether files failed to arrive, and which ones this check says nothing about.</source>
      <translation>Ob Dateien nicht angekommen sind, und über welche diese Prüfung nichts aussagt.</translation>
    </message>
    <message>
      <source>Whether it blends power or amplitudes is not evident. The other would mean {level:+.1f} dB.</source>
      <translation>Ob es Leistung oder Amplituden mittelt, ist nicht erkennbar. Der andere Fall ergäbe {level:+.1f} dB.</translation>
    </message>
    <message>
      <source>Whether rasters come back to slant range where they belong.</source>
      <translation>Ob Raster in der Schrägsicht dort ankommen, wo sie hingehören.</translation>
    </message>
    <message>
      <source>Whether results from amp lie where those from the SLC do. If not, they are displaced by this much.</source>
      <translation>Ob Ergebnisse aus amp dort liegen, wo die aus dem SLC liegen. Wenn nicht, sind sie um so viel verschoben.</translation>
    </message>
    <message>
      <source>Whether the copy is whole. An algorithm that needs a damaged file stops.</source>
      <translation>Ob die Kopie vollständig ist. Ein Algorithmus, der eine beschädigte Datei braucht, bricht ab.</translation>
    </message>
    <message>
      <source>Whether the delivered map has the decibels of the plugin's maps.</source>
      <translation>Ob die gelieferte Karte dieselben Dezibel hat wie die Karten des Plugins.</translation>
    </message>
    <message>
      <source>Whether the files belong together. If not, masks, angles and positions are those of other cells.</source>
      <translation>Ob die Dateien zusammengehören. Wenn nicht, sind Masken, Winkel und Positionen die anderer Zellen.</translation>
    </message>
    <message>
      <source>Whether the plugin flattens an interferogram as DLR does, with the same sign.</source>
      <translation>Ob das Plugin von einem Interferogramm dasselbe abzieht wie das DLR, mit demselben Vorzeichen.</translation>
    </message>
    <message>
      <source>Whether the plugin uses the lookup tables as DLR does. If not, its maps are displaced by this much.</source>
      <translation>Ob das Plugin die Lookup-Tabellen so verwendet wie das DLR. Wenn nicht, sind seine Karten um so viel verschoben.</translation>
    </message>
    <message>
      <source>Whether the plugin's coherence is the delivered one. Fringes that stay in would lower it.</source>
      <translation>Ob die Kohärenz des Plugins die gelieferte ist. Verbliebene Streifen würden sie senken.</translation>
    </message>
    <message>
      <source>Whether the plugin's local heights are those of the product.</source>
      <translation>Ob die lokalen Höhen des Plugins die des Produkts sind.</translation>
    </message>
    <message>
      <source>Whether the plugin's phase divided by kz is a height upwards. If not, trees become pits.</source>
      <translation>Ob die Phase des Plugins, geteilt durch kz, eine Höhe nach oben ist. Wenn nicht, werden Bäume zu Gruben.</translation>
    </message>
    <message>
      <source>Whole numbers</source>
      <translation>Ganze Zahlen</translation>
    </message>
    <message>
      <source>With an elevation model, sigma-0 and gamma-0 are corrected by the area that the radar lights, instead of the incidence angle. That evens out slopes and layover, and leaves shadow as no-data.</source>
      <translation>Mit einem Höhenmodell werden Sigma-0 und Gamma-0 mit der Fläche korrigiert, die das Radar beleuchtet, statt mit dem Einfallswinkel. Das gleicht Hänge und Layover aus und lässt Schatten leer.</translation>
    </message>
    <message>
      <source>With {count:.1f} independent looks for {passes} passes, the profiles are mostly speckle. Raise `looks_az` and `looks_rg` until there are more looks than passes.</source>
      <translation>Mit {count:.1f} unabhängigen Looks für {passes} Überflüge sind die Profile überwiegend Speckle. Erhöhen Sie `looks_az` und `looks_rg`, bis es mehr Looks als Überflüge sind.</translation>
    </message>
    <message>
      <source>With {count:.1f} independent looks, entropy comes out too low and coherence too high. Choose larger cells, or raise `window`, until there are at least 9.</source>
      <translation>Mit {count:.1f} unabhängigen Looks fällt die Entropie zu niedrig und die Kohärenz zu hoch aus. Wählen Sie größere Zellen oder erhöhen Sie `window`, bis es mindestens 9 sind.</translation>
    </message>
    <message>
      <source>With {count:.1f} independent looks, entropy comes out too low and coherence too high. Raise `looks_az`, `looks_rg` or `window` until there are at least 9.</source>
      <translation>Mit {count:.1f} unabhängigen Looks fällt die Entropie zu niedrig und die Kohärenz zu hoch aus. Erhöhen Sie `looks_az`, `looks_rg` oder `window`, bis es mindestens 9 sind.</translation>
    </message>
    <message>
      <source>Without height polynomials, this cannot settle half a cell.</source>
      <translation>Ohne Höhenpolynome lässt sich eine halbe Zelle so nicht klären.</translation>
    </message>
    <message>
      <source>Without the product's own heights, no DEM can be traced.</source>
      <translation>Ohne die Höhen des Produkts lässt sich kein Höhenmodell einzeichnen.</translation>
    </message>
    <message>
      <source>Work from the SLC where such a distance matters.</source>
      <translation>Arbeiten Sie mit dem SLC, wo es auf einen solchen Abstand ankommt.</translation>
    </message>
    <message>
      <source>Work from the SLC, and copy amp again.</source>
      <translation>Arbeiten Sie mit dem SLC, und kopieren Sie amp erneut.</translation>
    </message>
    <message>
      <source>Workflows</source>
      <translation>Arbeitsabläufe</translation>
    </message>
    <message>
      <source>Would have {rows} × {cols} cells, and the limit is {limit}. Choose a smaller or coarser grid.</source>
      <translation>Hätte {rows} × {cols} Zellen, erlaubt sind höchstens {limit}. Wählen Sie ein kleineres oder gröberes Gitter.</translation>
    </message>
    <message>
      <source>Write a Cloud-Optimized GeoTIFF, for serving over the web. It takes longer, and the values are the same.</source>
      <translation>Schreibt ein Cloud-optimiertes GeoTIFF zur Bereitstellung im Web. Das dauert länger, die Werte sind dieselben.</translation>
    </message>
    <message>
      <source>Writes 11 passes over forest and fields instead, in HH and HV, to try tomograms on. The true ground comes with them as terrain_model.tif, and there are no plots.</source>
      <translation>Schreibt stattdessen 11 Überflüge über Wald und Feldern, in HH und HV, um Tomogramme auszuprobieren. Der wahre Boden liegt als terrain_model.tif bei; Probeflächen gibt es nicht.</translation>
    </message>
    <message>
      <source>X band (3 cm)</source>
      <translation>X-Band (3 cm)</translation>
    </message>
    <message>
      <source>Zoom to the Whole Image</source>
      <translation>Auf das ganze Bild zoomen</translation>
    </message>
    <message>
      <source>`colour_field` has no effect without `output_chart`.</source>
      <translation>`colour_field` hat ohne `output_chart` keine Wirkung.</translation>
    </message>
    <message>
      <source>`geoid` contradicts `heights`={heights}. Leave one of them out.</source>
      <translation>`geoid` widerspricht `heights`={heights}. Lassen Sie eines von beiden weg.</translation>
    </message>
    <message>
      <source>`heights`, `geoid` and `height_offset` describe heights, but none are given. Set `dem`.</source>
      <translation>`heights`, `geoid` und `height_offset` beschreiben Höhen, aber es sind keine angegeben. Geben Sie `dem` an.</translation>
    </message>
    <message>
      <source>`use_z` is set, but there are features without Z. Turn `use_z` off.</source>
      <translation>`use_z` ist gesetzt, aber es gibt Objekte ohne Z. Schalten Sie `use_z` aus.</translation>
    </message>
    <message>
      <source>above</source>
      <translation>über</translation>
    </message>
    <message>
      <source>above EGM2008</source>
      <translation>über EGM2008</translation>
    </message>
    <message>
      <source>above EGM96</source>
      <translation>über EGM96</translation>
    </message>
    <message>
      <source>above the ellipsoid</source>
      <translation>über dem Ellipsoid</translation>
    </message>
    <message>
      <source>above the ground</source>
      <translation>über dem Boden</translation>
    </message>
    <message>
      <source>aircraft, trajectory, attitude, baseline, motion, GPS</source>
      <translation>Flugzeug, Trajektorie, Flugbahn, Fluglage, Basislinie, Bewegung, GPS</translation>
    </message>
    <message>
      <source>amplitude</source>
      <translation>Amplitude</translation>
    </message>
    <message>
      <source>analysis-ready, RTC, terrain flattening, calibration, geocoding, gamma0, sigma0</source>
      <translation>analysefertig, RTC, Geländekorrektur, Kalibrierung, Geokodierung, gamma0, sigma0</translation>
    </message>
    <message>
      <source>ant. {number}</source>
      <translation>Ant. {number}</translation>
    </message>
    <message>
      <source>antenna {number}</source>
      <translation>Antenne {number}</translation>
    </message>
    <message>
      <source>back-projection, radar geometry, DEM, lidar, height, slantdem</source>
      <translation>Rückprojektion, Radargeometrie, Slant Range, DEM, DGM, DOM, Lidar, Höhe, slantdem</translation>
    </message>
    <message>
      <source>back-projection, radar geometry, field plots, points, polygons</source>
      <translation>Rückprojektion, Radargeometrie, Slant Range, Probeflächen, Punkte, Polygone</translation>
    </message>
    <message>
      <source>back-projection, radar geometry, land cover, biomass, reference data</source>
      <translation>Rückprojektion, Radargeometrie, Slant Range, Landbedeckung, Biomasse, Referenzdaten</translation>
    </message>
    <message>
      <source>calibration, sigma0, gamma0, beta0, decibel, multilook, speckle</source>
      <translation>Kalibrierung, sigma0, gamma0, beta0, Dezibel, Multilook, Speckle</translation>
    </message>
    <message>
      <source>campaign, dates, change, multitemporal, stack, backscatter, gamma0, sigma0</source>
      <translation>Kampagne, Termine, Veränderung, multitemporal, Stapel, Rückstreuung, gamma0, sigma0</translation>
    </message>
    <message>
      <source>cells of {value}</source>
      <translation>Zellen von {value}</translation>
    </message>
    <message>
      <source>coh against the plugin's interferogram</source>
      <translation>coh gegenüber dem Interferogramm des Plugins</translation>
    </message>
    <message>
      <source>coh differs by {difference:+.2f} from the nearest of the plugin's estimates (3 × 3 to 15 × 15 samples).</source>
      <translation>coh weicht um {difference:+.2f} von der nächsten Schätzung des Plugins ab (3 × 3 bis 15 × 15 Pixel).</translation>
    </message>
    <message>
      <source>coverage, outline, swath, KML, Google Earth, campaign, index</source>
      <translation>Abdeckung, Umriss, Footprint, Aufnahmestreifen, KML, Google Earth, Kampagne, Index</translation>
    </message>
    <message>
      <source>example, demo, simulation, test data, tutorial</source>
      <translation>Beispiel, Demo, Simulation, Testdaten, Anleitung</translation>
    </message>
    <message>
      <source>features are missing</source>
      <translation>es fehlen Objekte</translation>
    </message>
    <message>
      <source>flattened {symbol}</source>
      <translation>geländekorrigiertem {symbol}</translation>
    </message>
    <message>
      <source>gamma-0</source>
      <translation>Gamma-0</translation>
    </message>
    <message>
      <source>gamma-0 without DEM slope</source>
      <translation>Gamma-0 ohne Geländeneigung</translation>
    </message>
    <message>
      <source>geo2sr against sr2geo</source>
      <translation>geo2sr gegenüber sr2geo</translation>
    </message>
    <message>
      <source>geo2sr does not agree with sr2geo, so sr2geo is inverted instead. Copy the tables again.</source>
      <translation>geo2sr passt nicht zu sr2geo, daher wird stattdessen sr2geo invertiert. Kopieren Sie die Tabellen erneut.</translation>
    </message>
    <message>
      <source>geocoded</source>
      <translation>geokodiert</translation>
    </message>
    <message>
      <source>geocoding, digitise, points, polygons, region of interest</source>
      <translation>Geokodierung, digitalisieren, Punkte, Polygone, Untersuchungsgebiet</translation>
    </message>
    <message>
      <source>geocoding, orthorectify, terrain correction, DEM, lidar, canopy, 3D lookup table</source>
      <translation>Geokodierung, Orthorektifizierung, Geländekorrektur, DEM, DGM, DOM, Lidar, Kronendach, 3D-Lookup-Tabelle</translation>
    </message>
    <message>
      <source>geocoding, orthorectify, terrain correction, lookup table, project</source>
      <translation>Geokodierung, Orthorektifizierung, Geländekorrektur, Lookup-Tabelle, projizieren</translation>
    </message>
    <message>
      <source>grid of {value}</source>
      <translation>Gitter von {value}</translation>
    </message>
    <message>
      <source>heights from Z</source>
      <translation>Höhen aus Z</translation>
    </message>
    <message>
      <source>incidence of {value}</source>
      <translation>Einfallswinkel von {value}</translation>
    </message>
    <message>
      <source>interferometry, InSAR, interferogram, coherence, phase</source>
      <translation>Interferometrie, InSAR, Interferogramm, Kohärenz, Phase</translation>
    </message>
    <message>
      <source>its map grid is impossible</source>
      <translation>das Kartengitter ist ungültig</translation>
    </message>
    <message>
      <source>its sizes are impossible</source>
      <translation>die Größenangaben sind ungültig</translation>
    </message>
    <message>
      <source>left</source>
      <translation>links</translation>
    </message>
    <message>
      <source>model, calibration, geocoding, gamma0, decibel, DEM, lidar, canopy</source>
      <translation>Modell, Kalibrierung, Geokodierung, gamma0, Dezibel, DEM, Lidar, Kronendach</translation>
    </message>
    <message>
      <source>model, calibration, geocoding, sigma0, decibel</source>
      <translation>Modell, Kalibrierung, Geokodierung, sigma0, Dezibel</translation>
    </message>
    <message>
      <source>no shadow</source>
      <translation>ohne Schatten</translation>
    </message>
    <message>
      <source>no shadow or layover</source>
      <translation>ohne Schatten und Layover</translation>
    </message>
    <message>
      <source>ok</source>
      <translation>in Ordnung</translation>
    </message>
    <message>
      <source>on a DEM</source>
      <translation>mit DEM geokodiert</translation>
    </message>
    <message>
      <source>on {value}</source>
      <translation>auf {value}</translation>
    </message>
    <message>
      <source>paired with {master}</source>
      <translation>Paar mit {master}</translation>
    </message>
    <message>
      <source>pha against the plugin's interferogram</source>
      <translation>pha gegenüber dem Interferogramm des Plugins</translation>
    </message>
    <message>
      <source>pha_dem has no steady slope in range, so it seems to lack the flat earth.</source>
      <translation>pha_dem hat keine einheitliche Steigung in Entfernung, enthält also wohl nicht die Phase der flachen Erde.</translation>
    </message>
    <message>
      <source>polarimetry, Pauli, lexicographic, RGB, colour</source>
      <translation>Polarimetrie, Pauli, lexikografisch, RGB, Farbe</translation>
    </message>
    <message>
      <source>polarimetry, entropy, anisotropy, alpha, Cloude, Freeman, T3, C3, PolSARpro, co-polar phase</source>
      <translation>Polarimetrie, Entropie, Anisotropie, Alpha, Cloude, Freeman, T3, C3, PolSARpro, kopolare Phase</translation>
    </message>
    <message>
      <source>power</source>
      <translation>Leistung</translation>
    </message>
    <message>
      <source>problem</source>
      <translation>Problem</translation>
    </message>
    <message>
      <source>quicklook</source>
      <translation>Quicklook</translation>
    </message>
    <message>
      <source>right</source>
      <translation>rechts</translation>
    </message>
    <message>
      <source>sample</source>
      <translation>Beispiel</translation>
    </message>
    <message>
      <source>sample type {code} is unknown</source>
      <translation>der Datentyp {code} ist unbekannt</translation>
    </message>
    <message>
      <source>shadow kept</source>
      <translation>mit Schatten</translation>
    </message>
    <message>
      <source>shadow, layover, mask, local incidence angle, terrain, DEM, slope</source>
      <translation>Schatten, Layover, Maske, lokaler Einfallswinkel, Gelände, Höhenmodell, Hangneigung</translation>
    </message>
    <message>
      <source>sigma-0</source>
      <translation>Sigma-0</translation>
    </message>
    <message>
      <source>skipped</source>
      <translation>entfällt</translation>
    </message>
    <message>
      <source>slant range</source>
      <translation>Schrägsicht</translation>
    </message>
    <message>
      <source>slantdem against the tables' heights and the track's fixpoint</source>
      <translation>slantdem gegenüber den Höhen der Tabellen und dem Fixpunkt der Flugbahn</translation>
    </message>
    <message>
      <source>the file is truncated</source>
      <translation>die Datei ist unvollständig</translation>
    </message>
    <message>
      <source>the loaded passes</source>
      <translation>den geladenen Überflügen</translation>
    </message>
    <message>
      <source>the values are complex</source>
      <translation>die Werte sind komplex</translation>
    </message>
    <message>
      <source>the values are continuous</source>
      <translation>die Werte sind stetig</translation>
    </message>
    <message>
      <source>the values are continuous, and a new cell covers at least four old ones</source>
      <translation>die Werte sind stetig und eine neue Zelle überdeckt mindestens vier alte</translation>
    </message>
    <message>
      <source>the values are whole numbers, and so taken as classes (choose average if not)</source>
      <translation>die Werte sind ganze Zahlen und gelten daher als Klassen (wählen Sie sonst average)</translation>
    </message>
    <message>
      <source>time series, campaign, field plots, zonal statistics, entropy, alpha, chart, CSV</source>
      <translation>Zeitreihe, Kampagne, Probeflächen, Zonenstatistik, Entropie, Alpha, Diagramm, CSV</translation>
    </message>
    <message>
      <source>to_xarray needs the Python package xarray. Install it.</source>
      <translation>to_xarray braucht das Python-Paket xarray. Installieren Sie es.</translation>
    </message>
    <message>
      <source>tomography, TomoSAR, stack, vertical profile, forest structure, Fourier, Capon, kz</source>
      <translation>Tomographie, TomoSAR, Stapel, Vertikalprofil, Waldstruktur, Fourier, Capon, kz</translation>
    </message>
    <message>
      <source>uncalibrated</source>
      <translation>unkalibriert</translation>
    </message>
    <message>
      <source>verify, validate, test, complete, damaged, truncated, report, delivery</source>
      <translation>prüfen, validieren, testen, vollständig, beschädigt, abgeschnitten, Bericht, Lieferung</translation>
    </message>
    <message>
      <source>window of {value}</source>
      <translation>Fenster {value}</translation>
    </message>
    <message>
      <source>zonal statistics, backscatter, field plots, stands, mean, ENL, table</source>
      <translation>Zonenstatistik, Rückstreuung, Probeflächen, Bestände, Mittelwert, ENL, Tabelle</translation>
    </message>
    <message>
      <source>{angle:+.2f}° against the incidence from the tables' heights.</source>
      <translation>{angle:+.2f}° gegenüber dem Einfallswinkel aus den Höhen der Tabellen.</translation>
    </message>
    <message>
      <source>{band} band</source>
      <translation>{band}-Band</translation>
    </message>
    <message>
      <source>{count} files</source>
      <translation>{count} Dateien</translation>
    </message>
    <message>
      <source>{count} of {total} features are empty or lie wholly outside the swath.</source>
      <translation>{count} von {total} Objekten sind leer oder liegen ganz außerhalb des Aufnahmestreifens.</translation>
    </message>
    <message>
      <source>{count} of {total} features lie wholly or partly in shadow or layover. In layover a sample images several places, so a feature may land far from the one that was meant.</source>
      <translation>{count} von {total} Objekten liegen ganz oder teilweise in Schatten oder Layover. Im Layover bildet ein Pixel mehrere Orte ab, sodass ein Objekt weit vom gemeinten landen kann.</translation>
    </message>
    <message>
      <source>{count} of {total} features lie wholly or partly in shadow or layover. The image shows nothing there, or other places too, and vectortomap may not bring them back.</source>
      <translation>{count} von {total} Objekten liegen ganz oder teilweise in Schatten oder Layover. Das Bild zeigt dort nichts oder auch andere Orte, und vectortomap bringt sie womöglich nicht zurück.</translation>
    </message>
    <message>
      <source>{count} of {total} plots</source>
      <translation>{count} von {total} Probeflächen</translation>
    </message>
    <message>
      <source>{count} of {total} plots hold no valid sample in any pass, and have no row.</source>
      <translation>{count} von {total} Probeflächen enthalten in keinem Überflug ein gültiges Pixel und haben keine Zeile.</translation>
    </message>
    <message>
      <source>{count} of {total} plots hold no valid sample.</source>
      <translation>{count} von {total} Probeflächen enthalten kein gültiges Pixel.</translation>
    </message>
    <message>
      <source>{count} passes in {channel}, with the master {master}:</source>
      <translation>{count} Überflüge in {channel}, mit dem Master {master}:</translation>
    </message>
    <message>
      <source>{count} passes of {master} (Fourier, {az} × {rg} looks, resolution {metres:.0f} m)</source>
      <translation>{count} Überflügen von {master} (Fourier, {az} × {rg} Looks, Auflösung {metres:.0f} m)</translation>
    </message>
    <message>
      <source>{count} problems, all listed in the log. The first: {problem}</source>
      <translation>{count} Probleme, alle im Protokoll aufgeführt. Das erste: {problem}</translation>
    </message>
    <message>
      <source>{down} × {across} looks are {count:.1f} independent ones, so unrelated images have a coherence of {floor:.2f}.</source>
      <translation>{down} × {across} Looks sind {count:.1f} unabhängige; unkorrelierte Bilder haben damit eine Kohärenz von {floor:.2f}.</translation>
    </message>
    <message>
      <source>{down} × {across} looks cover {length:.1f} m × {width:.1f} m, and are {count:.0f} independent looks.</source>
      <translation>{down} × {across} Looks decken {length:.1f} m × {width:.1f} m ab und sind {count:.0f} unabhängige Looks.</translation>
    </message>
    <message>
      <source>{file} was left out, since neither GDAL nor netCDF4 can write NetCDF here.</source>
      <translation>{file} wurde ausgelassen, da hier weder GDAL noch netCDF4 NetCDF schreiben kann.</translation>
    </message>
    <message>
      <source>{folder}: Band {band} looked straight down (sounder_mode), but the plugin assumes a radar that looks sideways. Positions and calibrated values may be wrong.</source>
      <translation>{folder}: Band {band} blickte senkrecht nach unten (sounder_mode), das Plugin setzt aber ein seitlich blickendes Radar voraus. Positionen und kalibrierte Werte können falsch sein.</translation>
    </message>
    <message>
      <source>{folder}: Its master, pass {master}, was not found nearby, so the interferometric layers are not linked to the map. Put both passes into one campaign folder.</source>
      <translation>{folder}: Der Master, Überflug {master}, wurde in den benachbarten Ordnern nicht gefunden, daher sind die interferometrischen Layer nicht mit der Karte verknüpft. Legen Sie beide Überflüge in denselben Kampagnenordner.</translation>
    </message>
    <message>
      <source>{folder}: calib_type is {code:g}, not beta-0, so the decibels of band {band} may be off.</source>
      <translation>{folder}: calib_type ist {code:g}, nicht Beta-0, daher können die Dezibelwerte von Band {band} abweichen.</translation>
    </message>
    <message>
      <source>{folder}: ps_az and ps_rg are missing or do not fit the lookup tables, whose spacings of {az:.3g} m and {rg:.3g} m are used instead.</source>
      <translation>{folder}: ps_az und ps_rg fehlen oder passen nicht zu den Lookup-Tabellen. Stattdessen gelten deren Abstände von {az:.3g} m und {rg:.3g} m.</translation>
    </message>
    <message>
      <source>{height:+.2f} m against the tables' heights in the track's frame.</source>
      <translation>{height:+.2f} m gegenüber den Höhen der Tabellen im System der Flugbahn.</translation>
    </message>
    <message>
      <source>{layer} in every pass, {target}</source>
      <translation>{layer} in jedem Überflug, {target}</translation>
    </message>
    <message>
      <source>{layer} in slant range</source>
      <translation>{layer} in Schrägsicht</translation>
    </message>
    <message>
      <source>{layer} on the map</source>
      <translation>{layer} auf der Karte</translation>
    </message>
    <message>
      <source>{layer} outside the swath</source>
      <translation>{layer} außerhalb des Aufnahmestreifens</translation>
    </message>
    <message>
      <source>{layer} with {target}</source>
      <translation>{layer} mit {target}</translation>
    </message>
    <message>
      <source>{layer}: Has no file, so its values are written to a temporary one.</source>
      <translation>{layer}: Hat keine Datei, daher werden die Werte in eine temporäre geschrieben.</translation>
    </message>
    <message>
      <source>{layer}: The coordinate system and no-data value are taken from the layer's properties.</source>
      <translation>{layer}: Koordinatensystem und Leerwert werden aus den Layereigenschaften übernommen.</translation>
    </message>
    <message>
      <source>{layer}: The coordinate system or no-data values set in the layer's properties are not used, because F-SAR data tells its own.</source>
      <translation>{layer}: Koordinatensystem oder Leerwerte aus den Layereigenschaften werden nicht verwendet, da F-SAR-Daten ihre eigenen mitbringen.</translation>
    </message>
    <message>
      <source>{level:+.2f} dB against the SLC's gamma-0.</source>
      <translation>{level:+.2f} dB gegenüber Gamma-0 aus dem SLC.</translation>
    </message>
    <message>
      <source>{level:+.2f} dB against the geocoded amp.</source>
      <translation>{level:+.2f} dB gegenüber dem geokodierten amp.</translation>
    </message>
    <message>
      <source>{looks_az} × {looks_rg} looks</source>
      <translation>{looks_az} × {looks_rg} Looks</translation>
    </message>
    <message>
      <source>{name} (F-SAR campaign)</source>
      <translation>{name} (F-SAR-Kampagne)</translation>
    </message>
    <message>
      <source>{name} (F-SAR product)</source>
      <translation>{name} (F-SAR-Produkt)</translation>
    </message>
    <message>
      <source>{name} is left out where it has no SLCs of its own, only ones aligned to another pass.</source>
      <translation>{name} wird ausgelassen, wo es keine eigenen SLCs hat, sondern nur auf einen anderen Überflug koregistrierte.</translation>
    </message>
    <message>
      <source>{name} is not the id of one pass. Choose from {passes}.</source>
      <translation>{name} bezeichnet keinen einzelnen Überflug. Wählen Sie aus {passes}.</translation>
    </message>
    <message>
      <source>{name} is unusable.</source>
      <translation>{name} ist unbrauchbar.</translation>
    </message>
    <message>
      <source>{name}, band {band}: {count} of {total} plots.</source>
      <translation>{name}, Band {band}: {count} von {total} Probeflächen.</translation>
    </message>
    <message>
      <source>{name}: {count} of {total} plots lie wholly or partly in shadow or layover, so their values may not be their own. The columns shadow and layover tell how much.</source>
      <translation>{name}: {count} von {total} Probeflächen liegen ganz oder teilweise in Schatten oder Layover, sodass ihre Werte womöglich nicht ihre eigenen sind. Die Spalten shadow und layover nennen den Anteil.</translation>
    </message>
    <message>
      <source>{name}: {count} plots hold fewer than 9 independent looks, so their entropy is too low.</source>
      <translation>{name}: {count} Probeflächen enthalten weniger als 9 unabhängige Looks, daher ist ihre Entropie zu niedrig.</translation>
    </message>
    <message>
      <source>{path} adds fringes instead of removing them.</source>
      <translation>{path} fügt Phasenstreifen hinzu, statt sie zu entfernen.</translation>
    </message>
    <message>
      <source>{path} does not follow the flattening phase, so its sign is unknown.</source>
      <translation>{path} folgt der abgezogenen Phase nicht, daher ist das Vorzeichen unbekannt.</translation>
    </message>
    <message>
      <source>{path} has no {kind} beside it. Copy that file from the delivery.</source>
      <translation>Neben {path} liegt kein {kind}. Kopieren Sie diese Datei aus der Lieferung.</translation>
    </message>
    <message>
      <source>{path} has {count} bands. The heights are read from band {band}.</source>
      <translation>{path} hat {count} Kanäle. Die Höhen werden aus Kanal {band} gelesen.</translation>
    </message>
    <message>
      <source>{path}: Blending complex samples loses power, so the result cannot be calibrated. For backscatter, calibrate first.</source>
      <translation>{path}: Beim Interpolieren komplexer Werte geht Leistung verloren, daher lässt sich das Ergebnis nicht kalibrieren. Für die Rückstreuung kalibrieren Sie zuerst.</translation>
    </message>
    <message>
      <source>{path}: Consists of level terraces with steps of up to {step:.1f} m, like a coarse DEM resampled by nearest neighbour. Each step is taken for a wall. Give the original DEM, or average this one back to the size of its terraces.</source>
      <translation>{path}: Besteht aus ebenen Terrassen mit Stufen von bis zu {step:.1f} m, wie ein grobes Höhenmodell, das mit dem nächsten Nachbarn umgerechnet wurde. Jede Stufe gilt als Wand. Geben Sie das ursprüngliche Höhenmodell an, oder mitteln Sie dieses auf die Größe seiner Terrassen zurück.</translation>
    </message>
    <message>
      <source>{path}: Covers only {rows} of the master's {slc_rows} rows, and is taken as cut short at the end. If it is sub-sampled, restore its ppinsar file; if it is cropped, give it a geotransform.</source>
      <translation>{path}: Deckt nur {rows} der {slc_rows} Zeilen des Masters ab und gilt als am Ende gekürzt. Ist die Datei unterabgetastet, stellen Sie ihre ppinsar-Datei wieder her; ist sie ein Ausschnitt, weisen Sie ihr eine Geotransformation zu.</translation>
    </message>
    <message>
      <source>{path}: Each cell gets one of the {count:.0f} samples that it covers, so the map keeps all the speckle of a single look. To average them, use backscatter (Backscatter map), or calibrate first.</source>
      <translation>{path}: Jede Zelle erhält eines der {count:.0f} Pixel, die sie abdeckt; die Karte behält so den ganzen Speckle eines einzelnen Looks. Um sie zu mitteln, verwenden Sie backscatter (Rückstreukarte), oder kalibrieren Sie zuerst.</translation>
    </message>
    <message>
      <source>{path}: Each cell is placed at its mean height, but {share:.0f} % of the surface lies far above or below that, as crowns and the ground between them do. Such cells show their neighbours' samples. For backscatter, use backscatter (Backscatter map) with this DEM. For other values, choose smaller cells.</source>
      <translation>{path}: Jede Zelle wird auf ihre mittlere Höhe gelegt, aber {share:.0f} % der Oberfläche liegen weit darüber oder darunter, wie Kronen und der Boden dazwischen. Solche Zellen zeigen die Pixel ihrer Nachbarn. Verwenden Sie für Rückstreuung backscatter (Rückstreukarte) mit diesem DEM. Wählen Sie für andere Werte kleinere Zellen.</translation>
    </message>
    <message>
      <source>{path}: Each new cell covers {count:.0f} old ones, and their decompositions do not add up to that of the whole cell. Give this `spacing` or `grid`, and any `dem`, to polarimetry (Polarimetric decomposition), which decomposes each cell's mean matrix.</source>
      <translation>{path}: Jede neue Zelle deckt {count:.0f} alte ab, und deren Zerlegungen ergeben nicht die der ganzen Zelle. Geben Sie `spacing` oder `grid` und gegebenenfalls `dem` an polarimetry (Polarimetrische Zerlegung); es zerlegt die mittlere Matrix jeder Zelle.</translation>
    </message>
    <message>
      <source>{path}: Ends among trees or steep slopes inside the swath. Shadow and layover from beyond its edge are unknown, so {part} can be several decibels off. Give a DEM that reaches at least 50 m past your site, and use only the site. If its no-data stands for open ground, give that heights: in a canopy height model, a 0 that is not declared as no-data.</source>
      <translation>{path}: Endet im Streifen zwischen Bäumen oder an steilen Hängen. Schatten und Layover von jenseits des Randes sind unbekannt, daher können {part} um mehrere Dezibel falsch sein. Geben Sie ein Höhenmodell an, das mindestens 50 m über Ihr Gebiet hinausreicht, und verwenden Sie nur das Gebiet. Stehen seine Leerwerte für offenes Gelände, geben Sie diesem Höhen: in einem Kronenhöhenmodell eine 0, die nicht als Leerwert gilt.</translation>
    </message>
    <message>
      <source>{path}: GeoJSON cannot keep the coordinate system of slant range. A GeoPackage can.</source>
      <translation>{path}: GeoJSON kann das Koordinatensystem der Schrägsicht nicht speichern. Ein GeoPackage kann es.</translation>
    </message>
    <message>
      <source>{path}: Has a map's coordinate system, which is ignored: its coordinates are taken as slant range.</source>
      <translation>{path}: Hat ein Kartenkoordinatensystem, das ignoriert wird: Die Koordinaten gelten als Schrägsichtkoordinaten.</translation>
    </message>
    <message>
      <source>{path}: Has no value in {share:.2g} % of the swath that the DEM covers, so results may have gaps there. Give a geoid that reaches past the DEM.</source>
      <translation>{path}: Hat in {share:.2g} % des Streifens, den das Höhenmodell abdeckt, keinen Wert, daher können Ergebnisse dort Lücken haben. Geben Sie ein Geoid an, das über das Höhenmodell hinausreicht.</translation>
    </message>
    <message>
      <source>{path}: Has not the SLC's shape, and its geotransform says that it is cropped, not multilooked.</source>
      <translation>{path}: Hat nicht die Abmessungen des SLC und ist laut Geotransformation ein Ausschnitt, kein Multilook-Bild.</translation>
    </message>
    <message>
      <source>{path}: Has the opposite sign of its flattening phase, and is reversed.</source>
      <translation>{path}: Hat das umgekehrte Vorzeichen der abgezogenen Phase und wird umgedreht.</translation>
    </message>
    <message>
      <source>{path}: Has whole numbers on a fine grid. Each step is taken for a slope, which leaves stripes in the backscatter. Use unrounded heights, or average them to coarser cells.</source>
      <translation>{path}: Hat ganze Zahlen auf einem feinen Raster. Jede Stufe gilt als Hang, was Streifen in der Rückstreuung hinterlässt. Verwenden Sie ungerundete Höhen, oder mitteln Sie sie auf gröbere Zellen.</translation>
    </message>
    <message>
      <source>{path}: Heights differ from the product's by {median:+.0f} m, and look like feet. If so, multiply them by 0.3048, or declare the unit in the file.</source>
      <translation>{path}: Die Höhen weichen um {median:+.0f} m von denen des Produkts ab und scheinen in Fuß angegeben zu sein. Falls das zutrifft, multiplizieren Sie sie mit 0,3048, oder geben Sie die Einheit in der Datei an.</translation>
    </message>
    <message>
      <source>{path}: Heights differ from the product's by {median:+.0f} m. Beyond {limit:.0f} m the polynomials cannot be trusted. Check their unit, no-data value and `height_offset`.</source>
      <translation>{path}: Die Höhen weichen um {median:+.0f} m von denen des Produkts ab. Jenseits von {limit:.0f} m sind die Polynome unzuverlässig. Prüfen Sie Einheit und Leerwert der Höhen sowie `height_offset`.</translation>
    </message>
    <message>
      <source>{path}: Heights differ from the product's by {median:+.1f} m. Unless trees explain that, it looks like a forgotten geoid. If they are above sea level, set `heights` or `geoid`.</source>
      <translation>{path}: Die Höhen weichen um {median:+.1f} m von denen des Produkts ab. Sofern nicht Bäume das erklären, deutet es auf ein vergessenes Geoid hin. Falls sie sich auf den Meeresspiegel beziehen, geben Sie `heights` oder `geoid` an.</translation>
    </message>
    <message>
      <source>{path}: Holds no points, so the radius is not used. Polygons are taken as they are.</source>
      <translation>{path}: Enthält keine Punkte, daher wird der Radius nicht verwendet. Polygone bleiben, wie sie sind.</translation>
    </message>
    <message>
      <source>{path}: Is another antenna's table, so positions may be off.</source>
      <translation>{path}: Ist die Tabelle einer anderen Antenne, daher können die Positionen abweichen.</translation>
    </message>
    <message>
      <source>{path}: Is averaged as power, but not converted, so `target` has no effect.</source>
      <translation>{path}: Wird als Leistung gemittelt, aber nicht umgerechnet; `target` hat daher keine Wirkung.</translation>
    </message>
    <message>
      <source>{path}: Is not UTF-8, and is read as {page}. If letters are wrong, save it as CSV UTF-8.</source>
      <translation>{path}: Ist nicht in UTF-8 kodiert und wird als {page} gelesen. Falls Buchstaben falsch sind, speichern Sie die Datei als CSV UTF-8.</translation>
    </message>
    <message>
      <source>{path}: Is of pass {own}, but gets the lookup tables of pass {other}. Positions are right only if both passes share one geometry.</source>
      <translation>{path}: Gehört zu Überflug {own}, erhält aber die Lookup-Tabellen von Überflug {other}. Die Positionen stimmen nur, wenn beide Überflüge dieselbe Geometrie haben.</translation>
    </message>
    <message>
      <source>{path}: Is of try {own}, but only try {other} was found. Their geometry may differ.</source>
      <translation>{path}: Gehört zu Version {own}, gefunden wurde aber nur Version {other}. Die Geometrien können sich unterscheiden.</translation>
    </message>
    <message>
      <source>{path}: Its name has no band, and the pass has several, so it is left out. Add the band to its name.</source>
      <translation>{path}: Der Name nennt kein Band, und der Überflug hat mehrere, daher wird die Datei ausgelassen. Ergänzen Sie das Band im Namen.</translation>
    </message>
    <message>
      <source>{path}: Its values look like decibels, but nothing says so, and they are blended as they are. That makes backscatter up to 2.5 dB too dark. Calibrate a file first, with `input_kind`. Give an array as power.</source>
      <translation>{path}: Die Werte sehen nach Dezibel aus, doch nichts bestätigt das, und sie werden gemischt, wie sie sind. Rückstreuung wird so bis zu 2,5 dB zu dunkel. Kalibrieren Sie eine Datei zuerst, mit `input_kind`. Übergeben Sie ein Array als Leistung.</translation>
    </message>
    <message>
      <source>{path}: Lines and points that are left over beside these plots are ignored: {names}.</source>
      <translation>{path}: Linien und Punkte, die neben diesen Probeflächen übrig sind, werden ignoriert: {names}.</translation>
    </message>
    <message>
      <source>{path}: Looks like heights above the ground, such as a canopy height model: its values are about {value:.0f} m where the product's heights are {own:.0f} m. If so, set `heights` to ground.</source>
      <translation>{path}: Sieht nach Höhen über dem Boden aus, etwa einem Kronenhöhenmodell: Die Werte liegen bei {value:.0f} m, die Höhen des Produkts bei {own:.0f} m. Falls das zutrifft, setzen Sie `heights` auf ground.</translation>
    </message>
    <message>
      <source>{path}: No longer holds what the layer {name} showed, so that was removed.</source>
      <translation>{path}: Enthält nicht mehr, was der Layer {name} zeigte. Er wurde deshalb entfernt.</translation>
    </message>
    <message>
      <source>{path}: No mask was found, so only samples of exactly zero count as invalid.</source>
      <translation>{path}: Keine Maske gefunden, daher gelten nur Pixel mit dem Wert genau null als ungültig.</translation>
    </message>
    <message>
      <source>{path}: No other file tells the SLC's size, so this one is taken as not sub-sampled.</source>
      <translation>{path}: Keine andere Datei nennt die Größe des SLC, daher gilt diese als nicht unterabgetastet.</translation>
    </message>
    <message>
      <source>{path}: No pha_dem was found, so the topographic phase stays.</source>
      <translation>{path}: Keine pha_dem-Datei gefunden, daher bleibt die topografische Phase enthalten.</translation>
    </message>
    <message>
      <source>{path}: No pp file of {name} tells a date, so its rows have none, and no place in a chart.</source>
      <translation>{path}: Keine pp-Datei von {name} nennt ein Datum, daher haben seine Zeilen keines und fehlen im Diagramm.</translation>
    </message>
    <message>
      <source>{path}: No valid sample was found to stretch the colours by. Check the file and its mask.</source>
      <translation>{path}: Es wurde kein gültiges Pixel für die Kontraststreckung gefunden. Prüfen Sie die Datei und ihre Maske.</translation>
    </message>
    <message>
      <source>{path}: Nothing tells what it holds, so its values are averaged as they are. That is wrong for backscatter in dB or as amplitude: calibrate that first, with `input_kind`.</source>
      <translation>{path}: Nichts gibt an, was es enthält, daher werden die Werte gemittelt, wie sie sind. Für Rückstreuung in dB oder als Amplitude ist das falsch: Kalibrieren Sie diese zuerst, mit `input_kind`.</translation>
    </message>
    <message>
      <source>{path}: Only the layer {name} is read, not {others}. Name another after the path, as in {example}.</source>
      <translation>{path}: Nur der Layer {name} wird gelesen, nicht {others}. Nennen Sie einen anderen hinter dem Pfad, etwa {example}.</translation>
    </message>
    <message>
      <source>{path}: PROJ knows no shift from its datum (ellipsoid {name}) to WGS 84 at this place, and applies none. Positions may be hundreds of metres off. Assign the full coordinate system, such as its EPSG code, or install the datum's grid.</source>
      <translation>{path}: PROJ kennt an diesem Ort keinen Übergang von diesem Datum (Ellipsoid {name}) nach WGS 84 und wendet keinen an. Positionen können um Hunderte Meter abweichen. Weisen Sie das vollständige Koordinatensystem zu, etwa seinen EPSG-Code, oder installieren Sie das Gitter des Datums.</translation>
    </message>
    <message>
      <source>{path}: The columns {east} and {north} are taken as longitude and latitude in WGS 84.</source>
      <translation>{path}: Die Spalten {east} und {north} gelten als geografische Länge und Breite in WGS 84.</translation>
    </message>
    <message>
      <source>{path}: The incidence is in degrees, not radians, and is converted.</source>
      <translation>{path}: Der Einfallswinkel liegt in Grad statt im Bogenmaß vor und wird umgerechnet.</translation>
    </message>
    <message>
      <source>{path}: The lookup tables stray by {misfit:.1f} samples from the geometry of a straight track. Shadow, layover and lit areas may be misplaced by as much.</source>
      <translation>{path}: Die Lookup-Tabellen weichen um {misfit:.1f} Pixel von der Geometrie einer geraden Flugbahn ab. Schatten, Layover und beleuchtete Flächen können um ebenso viel verschoben sein.</translation>
    </message>
    <message>
      <source>{path}: The outlines of these features cross themselves: {names}. They are cut where they cross, which can lose a part of their area. Mend them.</source>
      <translation>{path}: Die Umrisse dieser Objekte kreuzen sich selbst: {names}. Sie werden an den Kreuzungen geteilt, wobei ein Teil ihrer Fläche verloren gehen kann. Korrigieren Sie sie.</translation>
    </message>
    <message>
      <source>{path}: The outlines of these plots cross themselves: {names}. Corners out of order were sorted, and otherwise all that an outline runs around is measured. Check them.</source>
      <translation>{path}: Die Umrisse dieser Probeflächen kreuzen sich selbst: {names}. Vertauschte Ecken wurden geordnet, und sonst wird alles gemessen, was ein Umriss umläuft. Prüfen Sie sie.</translation>
    </message>
    <message>
      <source>{path}: The product's calib_type is {code:g} ({meaning}), but the formulas hold for 0 and 1 (beta-0). The result may be wrong.</source>
      <translation>{path}: Der calib_type des Produkts ist {code:g} ({meaning}), die Formeln gelten aber für 0 und 1 (Beta-0). Das Ergebnis kann falsch sein.</translation>
    </message>
    <message>
      <source>{path}: The value {value:g} fills {share:.2g} % of the swath, far from the product's heights, as a missing tile would. It is taken as no-data. Close the gap, or declare that value as no-data.</source>
      <translation>{path}: Der Wert {value:g} füllt {share:.2g} % des Streifens, fern von den Höhen des Produkts, wie es eine fehlende Kachel täte. Er gilt als Leerwert. Schließen Sie die Lücke, oder geben Sie diesen Wert als Leerwert an.</translation>
    </message>
    <message>
      <source>{path}: These lines have no coordinates: {lines}.</source>
      <translation>{path}: Diese Zeilen haben keine Koordinaten: {lines}.</translation>
    </message>
    <message>
      <source>{path}: Was corrected on other heights ({surface}) than it is placed by now. Regeocode it with the same `dem`, `heights`, `geoid` and `height_offset`.</source>
      <translation>{path}: Wurde mit anderen Höhen korrigiert ({surface}) als denen, mit denen es jetzt verortet wird. Geokodieren Sie es mit denselben `dem`, `heights`, `geoid` und `height_offset` neu.</translation>
    </message>
    <message>
      <source>{path}: Was corrected on other heights ({surface}) than the plots lie on now. Measure it with the same `dem`, `heights`, `geoid` and `height_offset`.</source>
      <translation>{path}: Wurde auf anderen Höhen ({surface}) korrigiert als denen, auf denen die Probeflächen jetzt liegen. Messen Sie mit denselben `dem`, `heights`, `geoid` und `height_offset`.</translation>
    </message>
    <message>
      <source>{path}: Was made for the slant range of {others}, and so lies wrong in that of {own}. Use that pass, or bring the features from the map into this one.</source>
      <translation>{path}: Wurde für die Schrägsicht von {others} erstellt und liegt daher in der von {own} falsch. Verwenden Sie jenen Überflug, oder bringen Sie die Objekte von der Karte in diesen.</translation>
    </message>
    <message>
      <source>{path}: With the geoid, heights differ from the product's by {median:+.1f} m. Unless trees explain that, the geoid is one too many. If they are ellipsoidal already, set `heights` to ellipsoid.</source>
      <translation>{path}: Mit dem Geoid weichen die Höhen um {median:+.1f} m von denen des Produkts ab. Sofern nicht Bäume das erklären, ist das Geoid zu viel. Falls sie bereits ellipsoidisch sind, setzen Sie `heights` auf ellipsoid.</translation>
    </message>
    <message>
      <source>{path}: `heights` is ground, but values of about {value:.0f} m look like heights above the ellipsoid or sea level: the product's are {own:.0f} m. Correct `heights`, or check the unit.</source>
      <translation>{path}: `heights` ist ground, aber Werte um {value:.0f} m sehen nach Höhen über dem Ellipsoid oder dem Meeresspiegel aus: Die des Produkts liegen bei {own:.0f} m. Berichtigen Sie `heights`, oder prüfen Sie die Einheit.</translation>
    </message>
    <message>
      <source>{path}: cubic would give impossible values, so bilinear is used.</source>
      <translation>{path}: cubic ergäbe unmögliche Werte, daher wird bilinear verwendet.</translation>
    </message>
    <message>
      <source>{path}: {count} of the {total} heights used differ from the product's by more than {limit:.0f} m. There the polynomials cannot be trusted, so positions may be wrong. Look for spikes and fill values.</source>
      <translation>{path}: {count} der {total} verwendeten Höhen weichen um mehr als {limit:.0f} m von denen des Produkts ab. Dort ist den Polynomen nicht zu trauen, und Positionen können falsch sein. Suchen Sie nach Ausreißern und Füllwerten.</translation>
    </message>
    <message>
      <source>{path}: {share:.0f} % of the map is in shadow or layover on {dem}. Regeocoding moves backscatter but does not correct it, so it can be several decibels off there. Use backscatter (Backscatter map) with this DEM.</source>
      <translation>{path}: {share:.0f} % der Karte liegen auf {dem} im Schatten oder Layover. Neu geokodieren verschiebt die Rückstreuung, korrigiert sie aber nicht; sie kann dort um mehrere Dezibel falsch sein. Verwenden Sie backscatter (Rückstreukarte) mit diesem DEM.</translation>
    </message>
    <message>
      <source>{phase:.2f} rad against {formula}.</source>
      <translation>{phase:.2f} rad gegenüber {formula}.</translation>
    </message>
    <message>
      <source>{power} along the line that starts at {place}, from {source}.</source>
      <translation>{power} entlang der Linie ab {place}, aus {source}.</translation>
    </message>
    <message>
      <source>{power} by height above the product's own at {place}, from {source}.</source>
      <translation>{power} nach Höhe über der des Produkts bei {place}, aus {source}.</translation>
    </message>
    <message>
      <source>{share:.0f} % of the map</source>
      <translation>{share:.0f} % der Karte</translation>
    </message>
    <message>
      <source>{size:.2f} cells, with geo2sr_north counted from the bottom.</source>
      <translation>{size:.2f} Zellen, wenn geo2sr_north von unten zählt.</translation>
    </message>
    <message>
      <source>{size:.2f} cells, with geo2sr_north counted from the top.</source>
      <translation>{size:.2f} Zellen, wenn geo2sr_north von oben zählt.</translation>
    </message>
    <message>
      <source>{size:.2f} cells: the tables lie {east:+.2f} to the east and {north:+.2f} to the north.</source>
      <translation>{size:.2f} Zellen: Die Tabellen liegen {east:+.2f} nach Osten und {north:+.2f} nach Norden.</translation>
    </message>
    <message>
      <source>{size:.2f} cells: {east:+.2f} to the east and {north:+.2f} to the north.</source>
      <translation>{size:.2f} Zellen: {east:+.2f} nach Osten und {north:+.2f} nach Norden.</translation>
    </message>
    <message>
      <source>{size:.2f} m for a point 100 m above or below the tables' heights.</source>
      <translation>{size:.2f} m für einen Punkt 100 m über oder unter den Höhen der Tabellen.</translation>
    </message>
    <message>
      <source>{size:.2f} samples: {az:+.2f} in azimuth and {rg:+.2f} in range.</source>
      <translation>{size:.2f} Pixel: {az:+.2f} in Azimut und {rg:+.2f} in Entfernung.</translation>
    </message>
    <message>
      <source>“{label}”</source>
      <translation>„{label}“</translation>
    </message>
    <message>
      <source>“{layer}” belongs to pass {name}. Load that pass to see it.</source>
      <translation>„{layer}“ gehört zum Überflug {name}. Laden Sie diesen Überflug, um den Layer zu sehen.</translation>
    </message>
    <message>
      <source>“{layer}” holds features of several passes. Filter it by {column} to see those of one.</source>
      <translation>„{layer}“ enthält Objekte mehrerer Überflüge. Filtern Sie nach {column}, um die eines Überflugs zu sehen.</translation>
    </message>
  </context>
</TS>
