testthat::test_check("tvnet")
