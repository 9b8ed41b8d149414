// Package pack writes the small workbooks that show one project or one researcher only their own part of a plan.
package pack
