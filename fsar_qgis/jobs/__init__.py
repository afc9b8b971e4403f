"""One public function per file, under the file's name. `fsar_qgis` exports each."""
