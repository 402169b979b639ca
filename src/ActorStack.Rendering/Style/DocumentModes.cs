using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

internal enum DocumentMode : byte { Standards, LimitedQuirks, Quirks }

internal static class DocumentModes
{
    /// <summary>
    /// The DOM reports only full quirks. Of the other documents, those with a transitional doctype keep the line-height quirk.
    /// </summary>
    public static DocumentMode OfStandardsDocument(IDocumentType? doctype) =>
        doctype?.PublicIdentifier is { } name && doctype.Owner?.ContentType is null or "text/html"
        && (name.Contains(" Transitional//", StringComparison.OrdinalIgnoreCase)
            || name.Contains(" Frameset//", StringComparison.OrdinalIgnoreCase))
            ? DocumentMode.LimitedQuirks
            : DocumentMode.Standards;
}
