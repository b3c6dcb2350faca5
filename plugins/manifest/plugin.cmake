set(libraries PkgConfig::CJSON)
