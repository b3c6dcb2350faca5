# A host that uses TBB, as Embree does.
pkg_check_modules(TBB REQUIRED IMPORTED_TARGET tbb)
lightwarp_add_test(test_host_tbb.cpp lightwarp PkgConfig::TBB)
