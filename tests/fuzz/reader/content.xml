<!-- c --><p:b xmlns:p="u" p:a='&lt;é'
 xml:lang="en">t ]] &#x41;<![CDATA[<]]]>
<?p q?><c xmlns="v"></c ></p:b>
