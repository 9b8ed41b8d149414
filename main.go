// Grantplan plans researchers' hours over grants and proposals, from workbook to workbook.
package main

import (
	"os"

	"grantplan/internal/app/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr)) }
