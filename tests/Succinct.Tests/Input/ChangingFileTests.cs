using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Tests.Input;

public sealed class ChangingFileTests : Scratch
{
    [Theory]
    [InlineData(false, -100)]
    [InlineData(false, 0)]
    [InlineData(false, 100)]
    [InlineData(true, 0)]
    public void AFileThatIsWrittenWhileItIsReadIsRefused(bool isInTar, int growth)
    {
        string fasta = $">r\n{new string('A', 3 * LineReader.BufferBytes)}\n";
        string path = isInTar ? Write("moving.tar", ArchiveTests.Pack("tar", ("a.fa", fasta))) : Write("moving.fa", fasta);
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-1));
        using var archive = new Archive(path, isZip: false);
        using var file = new InputFile(path) { Member = isInTar ? archive.List().ToArray()[0] : null };

        InputException error = Assert.Throws<InputException>(() => file.Read(lines =>
        {
            using (var writer = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            {
                writer.Position = 2 * LineReader.BufferBytes;
                writer.WriteByte((byte)'C');
                writer.SetLength(writer.Length + growth);
            }

            return lines.NextLine(out _);
        }));
        Assert.StartsWith($"{path}: the file changed", error.Message);
    }

    [Fact]
    public void AFileThatIsWrittenBetweenTwoPassesIsRefused()
    {
        using var file = new InputFile(Write("moving.fa", ">r\nACGT\n"));
        file.Read(lines => lines.NextLine(out _));
        file.CheckUnchanged();
        File.AppendAllText(file.Path, "ACGT\n");

        Assert.Contains("the file changed", Assert.Throws<InputException>(() => file.Read(lines => lines.NextLine(out _))).Message);
        Assert.Throws<InputException>(file.CheckUnchanged);
    }
}
