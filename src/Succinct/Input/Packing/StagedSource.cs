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
            return Name is null ? shape : shape with { Documents = 1, NameBytes = shape.NameBytes + Encoding.UTF8.GetByteCount(Name) + sizeof(long) };
        }
    }
}
