package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"time"
)

// tarArchive packs the files into a folder of the archive's name.
func tarArchive(name string, modified time.Time, files []file) (file, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, f := range files {
		header := &tar.Header{
			Name: name + "/" + f.name, Size: int64(len(f.content)), Mode: int64(f.mode()), ModTime: modified,
		}
		if err := archive.WriteHeader(header); err != nil {
			return file{}, err
		}
		if _, err := archive.Write(f.content); err != nil {
			return file{}, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return file{name: name + ".tar.gz", content: packed.Bytes()}, err
}

// zipArchive is tarArchive for Windows.
func zipArchive(name string, modified time.Time, files []file) (file, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, f := range files {
		header := &zip.FileHeader{Name: name + "/" + f.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(f.mode())
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return file{}, err
		}
		if _, err := entry.Write(f.content); err != nil {
			return file{}, err
		}
	}
	err := archive.Close()
	return file{name: name + ".zip", content: packed.Bytes()}, err
}
