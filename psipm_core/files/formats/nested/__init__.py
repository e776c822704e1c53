"""Formats made of nested elements: XML, JSON and GML."""
