namespace Succinct.Running.Parts;

/// <summary>Keeps a job's partition and its tables. Files appear whole or not at all, so runs may share it and be killed.</summary>
internal sealed class WorkFolder
{
    private readonly string _path;

    /// <exception cref="IOException">The folder cannot be made.</exception>
    public WorkFolder(string path)
    {
        _path = path;
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException(
                $"cannot make the work folder {path}: {exception.Message.TrimEnd('.')}. Give --work-dir a folder that you may write to.", exception);
        }
    }

    private string PartitionPath => Path.Combine(_path, "partition");

    public (string Arguments, Partition Partition)? LoadPartition() =>
        File.Exists(PartitionPath) ? PartitionFile.Decode(File.ReadAllBytes(PartitionPath)) : null;

    /// <summary>The partition in whichever form it has. Both are null where there is none.</summary>
    public (ParsedPartition? Parsed, Partition? Sampled) LoadAnyPartition() => File.Exists(PartitionPath) && File.ReadAllBytes(PartitionPath) is var bytes
        ? (PartitionFile.DecodeParsed(bytes), PartitionFile.Decode(bytes)?.Partition)
        : default;

    /// <summary>Replaces the partition, of either form, with one that <see cref="PartitionFile"/> has encoded.</summary>
    public void SavePartition(byte[] bytes) => Write(Path.GetFileName(PartitionPath), bytes);

    /// <summary>The content of a small file; null where there is none.</summary>
    public byte[]? Read(string name) => Path.Combine(_path, name) is var path && File.Exists(path) ? File.ReadAllBytes(path) : null;

    /// <summary>Replaces a small file, unless it has that content already.</summary>
    public void Write(string name, byte[] bytes)
    {
        if (Read(name) is not { } before || !before.AsSpan().SequenceEqual(bytes))
        {
            Write(Path.Combine(_path, name), stream => stream.Write(bytes));
        }
    }

    /// <returns>Null where it is missing, damaged or of another version.</returns>
    public Table? OpenTable(TableHeader header, CancellationToken cancellation)
    {
        if (!File.Exists(TablePath(header)))
        {
            return null;
        }

        var table = new Table(new FileStream(TablePath(header), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0), header);
        bool valid = false;
        try
        {
            valid = table.IsValid(cancellation);
            return valid ? table : null;
        }
        finally
        {
            if (!valid)
            {
                table.Dispose();
            }
        }
    }

    public Table WriteTable(TableHeader header, Action<Stream> write, CancellationToken cancellation)
    {
        Write(TablePath(header), write);
        return OpenTable(header, cancellation)
            ?? throw new IOException($"{TablePath(header)} does not read back as it was written. Check the disk, or choose another --work-dir.");
    }

    private static void Write(string path, Action<Stream> write)
    {
        using var file = new OutputFile(path);
        write(file.Stream);
        file.Commit();
    }

    private string TablePath(TableHeader header) => Path.Combine(_path, $"{header.Key:x32}.table");
}
