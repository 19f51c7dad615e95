using System.Text;
using Succinct.Text;

namespace Succinct.Input.Packing;

/// <summary>A source after reading. With a name, its files form one document. Without one, each record is a document.</summary>
internal sealed record StagedSource(string? Name, int Database, StagedFile[] Files)
{
    public TextShape Shape
    {
        get
        {
            var shape = TextShape.Sum(Files.Select(file => file.Shape));
            return Name is null ? shape : shape with { Documents = 1, NameBytes = shape.NameBytes + NameEntry.Length };
        }
    }

    /// <summary>Its own name as an entry of a <see cref="NameList"/>, or nothing if it has none.</summary>
    public byte[] NameEntry => Name is null ? [] : [NameCoder.Whole, .. Encoding.UTF8.GetBytes(Name)];
}
