using Microsoft.Win32.SafeHandles;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Scanning;

/// <summary>Cuts a plain FASTA file between its records, so that several threads or machines can read it.</summary>
/// <remarks>A slice is a range of bytes, and has the records whose headers start in it.</remarks>
internal static class FastaSlices
{
    /// <summary>Whether a file lies on disk uncompressed, and starts with a header in a narrow encoding.</summary>
    public static bool CanCut(InputFile file, ReadOptions options)
    {
        if (file.Member is not null || !file.CanLookAt() || options.Format is InputFormat.Fastq or InputFormat.Lines)
        {
            return false;
        }

        using SafeFileHandle handle = Open(file.Path);
        Span<byte> start = stackalloc byte[2];
        return RandomAccess.Read(handle, start, 0) == 2 && start is [(byte)'>', not 0];
    }

    /// <summary>The records that start in some bytes of a file, as files that can each be read once and have about some length.</summary>
    public static List<InputFile> Cut(InputFile file, (long Start, long End) bytes, long sliceBytes)
    {
        file.CheckUnchanged();
        using SafeFileHandle handle = Open(file.Path);
        long length = RandomAccess.GetLength(handle);
        List<InputFile> slices = [];
        for (long start = NextHeader(handle, bytes.Start, length), end; start < Math.Min(bytes.End, length); start = end)
        {
            end = NextHeader(handle, Math.Min(start + sliceBytes, bytes.End), length);
            slices.Add(new InputFile(file.Path, stream: new Slice(file, start, end)));
        }

        return slices;
    }

    private static SafeFileHandle Open(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>The first header at or after a place, or else the file's end.</summary>
    private static long NextHeader(SafeFileHandle file, long from, long length)
    {
        byte[] buffer = new byte[LineReader.BufferBytes];
        for (long at = from - 1; from > 0 && at < length; at += buffer.Length - 1)
        {
            if (buffer.AsSpan(0, RandomAccess.Read(file, buffer, at)).IndexOf("\n>"u8) is >= 0 and int found)
            {
                return at + found + 1;
            }
        }

        return from == 0 ? 0 : length;
    }

    /// <summary>It opens the file anew for each read, so that thousands of slices hold nothing that must be closed.</summary>
    private sealed class Slice(InputFile whole, long start, long end) : ForwardStream
    {
        private long _at = start;

        public override int Read(Span<byte> buffer)
        {
            using SafeFileHandle file = Open(whole.Path);
            int read = RandomAccess.Read(file, buffer[..(int)Math.Min(buffer.Length, end - _at)], _at);
            _at += read;
            if (read == 0)
            {
                whole.CheckUnchanged();
            }

            return read;
        }
    }
}
